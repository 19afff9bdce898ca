# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-hierarchy-trial  # names the output folder
  title: "Non-inferiority, then further claims"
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
hierarchy:  # each step is tested only if the one before it succeeds
  correlation: 0.3
  endpoints:
    - endpoint: {name: the symptom score, type: continuous, better: lower}
      assumptions: {sd: 10}
      history: {control_vs_placebo: {estimate: -7, lower: -9, upper: -5}}  # or give a margin
  steps:
    - {claim: noninferiority}
    - {claim: noninferiority, endpoint: the symptom score}
    - {claim: superiority}
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
