# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-paired-trial  # names the output folder
  title: Non-inferiority in a rate, with both treatments in each participant
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
layout:
  type: paired  # or crossover, over two periods
endpoint:
  name: clearance of the lesion
  type: binary
  better: higher
assumptions:  # the shares of participants whose two outcomes differ
  test_only: 0.10
  control_only: 0.10
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.20, upper: 0.40}
size:
  power: 0.90
  evaluable: 0.90  # the share who give both outcomes
