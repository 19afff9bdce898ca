# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-restricted-mean-trial  # names the output folder
  title: Non-inferiority in restricted mean survival time
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: progression-free survival
  type: time_to_event
  better: lower  # of the hazard
  scale: rmst_difference
  at_months: 24
assumptions:
  hazard_ratio: 1
  control_median: 14  # months
  weibull_shape: 1.2  # 1 is a constant hazard
  dropout_per_year: 0.05
history:  # the margin follows from this; or give margin.value, in months, and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 4.8, lower: 3.6, upper: 6.0}  # months gained in the first 24
  retention: 0.5
size:
  power: 0.90
  accrual_months: 18
  followup_months: 18  # after the last participant joins
