# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-cluster-trial  # names the output folder
  title: Non-inferiority in a rate, with clusters randomized
  version: "0.1"
arms:
  test: the new service
  control: standard care
layout:
  type: cluster
  cluster_size: 30  # evaluable participants, on average
  size_cv: 0.5  # the SD of the clusters' sizes, over their mean
  icc: 0.03  # the intracluster correlation
endpoint:
  name: clinical cure
  type: binary  # or continuous, with assumptions.sd
  better: higher
assumptions:
  control_rate: 0.80
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.20, upper: 0.40}
size:
  power: 0.90  # or give clusters_control
  evaluable: 0.90  # the share of participants who can be analysed
