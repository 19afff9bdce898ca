# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-hybrid-trial  # names the output folder
  title: Non-inferiority with a hybrid margin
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
margin:
  shape: hybrid  # a line that follows the control rate; or piecewise, or curve
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
