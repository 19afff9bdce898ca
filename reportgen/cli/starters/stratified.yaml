# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-stratified-trial  # names the output folder
  title: Non-inferiority in a stratified difference of rates
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: clinical cure
  type: binary
  better: higher
assumptions:
  strata:  # the shares add up to 1; or give one overall control_rate, to size the trial as if unstratified
    - {name: Moderate disease, share: 0.7, control_rate: 0.85}
    - {name: Severe disease, share: 0.3, control_rate: 0.65}
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.20, upper: 0.40}
  retention: 0.5
analysis:
  method: miettinen_nurminen
  strata: [severity of disease]
size:
  power: 0.90
  dropout: 0.10
