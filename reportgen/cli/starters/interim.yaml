# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-interim-trial  # names the output folder
  title: Non-inferiority with interim analyses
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
  looks: [0.5, 0.75, 1]  # shares of the events
  efficacy: obrien_fleming  # or pocock, haybittle_peto, none, or {hwang_shih_decani: -4}
  futility: {hwang_shih_decani: -2}  # non-binding; delete it for none
size:
  power: 0.90
  accrual_months: 24
  followup_months: 12  # after the last participant joins
