# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-risk-ratio-trial  # names the output folder
  title: Non-inferiority in a risk ratio
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: relapse within a year
  type: binary
  better: lower
  scale: risk_ratio
assumptions:
  control_rate: 0.15
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.40, lower: 0.32, upper: 0.50}
  retention: 0.5  # on the log scale, unless retention_scale is linear
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
