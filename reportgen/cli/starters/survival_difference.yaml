# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-survival-difference-trial  # names the output folder
  title: Non-inferiority in survival at a fixed time
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: disease-free survival
  type: time_to_event
  better: lower  # of the hazard
  scale: survival_difference  # or risk_difference, whose margin has the other sign
  at_months: 36
assumptions:
  control_survival: {at_months: 36, value: 0.85}  # or control_risk, control_median or control_events_per_year
  test_survival: {at_months: 36, value: 0.85}
  dropout_per_year: 0.03
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.14, lower: 0.10, upper: 0.18}  # in survival at 36 months
  retention: 0.5
size:
  power: 0.90
  accrual_months: 24
  followup_months: 36  # after the last participant joins
