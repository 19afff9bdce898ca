# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-futility-trial  # names the output folder
  title: Non-inferiority with an interim analysis for futility alone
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
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.55, lower: 0.47, upper: 0.64}
  retention: 0.5
interim:
  looks: [0.5, 1]  # shares of the events
  efficacy: none  # the trial never stops early for non-inferiority
  futility: {conditional_power: 0.2}  # under the assumed effect; or obrien_fleming
size:
  power: 0.90
  accrual_months: 24
  followup_months: 12  # after the last participant joins
