# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-logistic-trial  # names the output folder
  title: Non-inferiority in rates, adjusted by logistic regression
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: clinical response
  type: binary
  better: higher
assumptions:
  control_rate: 0.70  # the size takes no credit for the covariates
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.32, lower: 0.24, upper: 0.40}
  retention: 0.5
analysis:
  method: logistic  # standardized over the participants, so it estimates the endpoint's own scale
  strata: [region]
  covariates: [age, baseline score]
size:
  power: 0.90
  dropout: 0.10
