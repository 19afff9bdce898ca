# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-pooled-trial  # names the output folder
  title: Non-inferiority with a margin from pooled trials
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
endpoint:
  name: clinical cure
  type: binary
  better: higher  # or lower, for a failure rate
assumptions:
  control_rate: 0.80
history:
  source: Illustrative figures, to be replaced
  trials:  # or the name of a CSV or XLSX file with these columns
    - {study: Trial A, control_count: 82, control_n: 100, placebo_count: 51, placebo_n: 100}
    - {study: Trial B, control_count: 118, control_n: 150, placebo_count: 74, placebo_n: 148}
    - {study: Trial C, control_count: 66, control_n: 80, placebo_count: 44, placebo_n: 82}
  pooling: reml  # or dersimonian_laird, or fixed
  retention: 0.5
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90
  evaluable: 0.90  # the share of those randomized who can be analysed
