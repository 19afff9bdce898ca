# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-reestimation-trial  # names the output folder
  title: Non-inferiority with blinded sample size re-estimation
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: clinical cure
  type: binary
  better: higher  # or lower, for a failure rate
assumptions:
  control_rate: 0.80  # test_rate is the same, unless you give it
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.20, upper: 0.40}
  retention: 0.5  # the share of the control's effect that must be kept
reestimation:  # evaluable participants, in both arms together
  pilot_total: 300
  min_total: 680  # the size as first planned, so that it can only grow
  max_total: 1100
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
