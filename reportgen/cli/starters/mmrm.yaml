# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-mmrm-trial  # names the output folder
  title: Non-inferiority in a mean measured at several visits (MMRM)
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: the change in symptom score at week 12
  type: continuous
  better: lower
assumptions:
  sd: 10
  difference: 0  # test minus control
  r_squared: 0.25  # the share of that variance that the covariates explain; or baseline_correlation
  visits:  # dropout is allowed for here, so the size counts those randomized
    times: [4, 8, 12]  # the arms are compared at the last
    observed: [0.95, 0.90, 0.85]  # the share still seen at each
    correlation: 0.6  # between visits, after adjustment
    structure: compound_symmetry  # or ar1, where it is of visits one unit of time apart
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: -8, lower: -10, upper: -6}
  retention: 0.5
analysis:
  method: mmrm
  covariates: [the baseline score]
  strata: [region]
  alpha_one_sided: 0.025
size:
  power: 0.90
