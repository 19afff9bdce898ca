# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-ancova-trial  # names the output folder
  title: Non-inferiority in a mean, adjusted for baseline (ANCOVA)
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: the change in symptom score
  type: continuous
  better: lower
assumptions:
  sd: 10
  difference: 0  # test minus control
  r_squared: 0.25  # the share of that variance that the covariates explain; or baseline_correlation
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: -8, lower: -10, upper: -6}
  retention: 0.5
analysis:
  method: ancova
  covariates: [the baseline score]
  strata: [region]
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
