# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-geometric-mean-trial  # names the output folder
  title: Non-inferiority in a geometric mean
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: the antibody titre
  type: continuous
  better: higher
  scale: ratio
assumptions:
  sd: 1.0  # of the natural logs; or give cv
  ratio: 1
margin:
  value: 0.67
history:  # to check the margin against; or give margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 4.0, lower: 2.5, upper: 6.4}
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
