# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-observed-trial  # names the output folder
  title: Analysis of a non-inferiority trial
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
endpoint:
  name: clinical cure
  type: binary
  better: higher  # or lower, for a failure rate
margin:
  value: -0.10
history:  # to check the margin against; or give margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.22, upper: 0.38}
analysis:
  method: miettinen_nurminen
observed:  # with no size, the memo reports the analysis alone
  - {name: Full analysis set, test: {count: 259, n: 301}, control: {count: 263, n: 298}}
  - {name: Per-protocol set, test: {count: 241, n: 268}, control: {count: 247, n: 270}}
