# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-standardized-trial  # names the output folder
  title: Non-inferiority by an inferiority index
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: the function score
  type: continuous
  better: higher
  scale: standardized  # in control SDs, with Chi and Li's test
assumptions:
  sd: 12
margin:
  index: 0.10
history:  # to check the margin against; or give margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.8, lower: 0.6, upper: 1.0}
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
