# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-mantel-haenszel-trial  # names the output folder
  title: Non-inferiority in a Mantel–Haenszel risk ratio
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: treatment failure
  type: binary
  better: lower
  scale: risk_ratio  # or difference, or odds_ratio
assumptions:
  control_rate: 0.25  # over all strata; the trial is sized as if unstratified
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.40, lower: 0.32, upper: 0.50}
  retention: 0.5
analysis:
  method: mantel_haenszel
  strata: [region, previous treatment]
size:
  power: 0.90
  dropout: 0.10
