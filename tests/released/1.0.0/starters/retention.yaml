# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-retention-trial  # names the output folder
  title: Retention of the effect on survival
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: overall survival
  type: time_to_event
  better: lower  # of the hazard
assumptions:
  hazard_ratio: 1
  control_median: 18  # months
  dropout_per_year: 0.05
history:
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.55, lower: 0.47, upper: 0.64}
  retention: 0.5
  discount_fraction: 0.2  # in case the effect has shrunk
analysis:
  method: synthesis  # or ratio
size:
  power: 0.90
  accrual_months: 24
  followup_months: 12  # after the last participant joins
