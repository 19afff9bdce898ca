# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-bioequivalence-study  # names the output folder
  title: Average bioequivalence in AUC and Cmax, by crossover
  version: "0.1"
arms:
  test: the test product
  control: the reference product
layout:
  type: crossover
  sequences: [TR, RT]  # or a replicate design, such as [TRTR, RTRT]
objective: equivalence
endpoint:
  name: Cmax  # the more variable first, since the sensitivity tables are for this one
  type: continuous
  scale: ratio  # of geometric means
assumptions:
  cv_within: 25%  # the within-subject coefficient of variation
  ratio: 0.95  # test over reference
margin:
  lower: 0.80
  upper: 1.25
  justification: These are the conventional acceptance limits for average bioequivalence.
coprimary:  # both must pass
  correlation: 0.5  # of the test statistics; 0 is cautious
  endpoints:
    - endpoint: {name: AUC, type: continuous, scale: ratio}
      assumptions: {cv_within: 20%, ratio: 0.95}
      margin: {lower: 0.80, upper: 1.25, justification: The same conventional limits apply.}
analysis:
  alpha_one_sided: 0.05  # a 90% confidence interval
size:
  power: 0.90
  evaluable: 0.90  # the share who complete every period
