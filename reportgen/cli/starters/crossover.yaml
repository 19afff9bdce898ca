# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-crossover-trial  # names the output folder
  title: Non-inferiority in a mean, by crossover
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
layout:
  type: crossover  # or paired, with no periods
endpoint:
  name: trough FEV1 in mL
  type: continuous
  better: higher
assumptions:
  sd_within: 140  # within participants, and not between them
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 130, lower: 100, upper: 160}
size:
  power: 0.90
  evaluable: 0.85  # the share who complete both periods
