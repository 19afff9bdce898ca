# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-fixed-follow-up-trial  # names the output folder
  title: A stratified hazard ratio, with fixed follow-up
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: major adverse cardiac events
  type: time_to_event
  better: lower  # of the hazard
assumptions:
  hazard_ratio: 1
  control_risk: {at_months: 12, value: 0.12}
  dropout_per_year: 0.02
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.40, lower: 0.32, upper: 0.50}
  retention: 0.5
analysis:
  strata: [diabetes]
  covariates: [age]
size:
  power: 0.90
  accrual_months: 24
  ramp_up:  # the first stretches of accrual, as shares of the full pace
    - {months: 6, pace: 0.5}
  fixed_followup_months: 12  # for everyone
