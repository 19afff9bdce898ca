# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-equivalence-trial  # names the output folder
  title: Equivalence in a mean
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
objective: equivalence
endpoint:
  name: the change in blood pressure
  type: continuous
  better: lower
assumptions:
  sd: 8
margin:
  lower: -3  # the limits need not be symmetric
  upper: 3
history:  # to check the margin against; or give margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: -10, lower: -12, upper: -8}
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
