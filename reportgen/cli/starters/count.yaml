# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-count-trial  # names the output folder
  title: Non-inferiority in a rate of events
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: the yearly rate of relapse
  type: count
  better: lower
assumptions:
  control_events_per_year: 0.8
  rate_ratio: 1
  dispersion: 0.6  # k, where a count with mean m has the variance m + k m^2
  exposure_years: 2  # for each participant
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.50, lower: 0.42, upper: 0.60}
  retention: 0.5
size:
  power: 0.90
  dropout: 0.10
