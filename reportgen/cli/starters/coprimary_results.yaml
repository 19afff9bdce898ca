# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-coprimary-results  # names the output folder
  title: Results of co-primary endpoints, with one verdict
  version: "0.1"
arms:
  test: the new vaccine
  control: the licensed vaccine
endpoint:
  name: seroresponse
  type: binary
  better: higher
margin:
  value: -0.10
  justification: Illustrative text, to be replaced by the clinical reason for the margin.
coprimary:  # every endpoint must succeed
  endpoints:
    - endpoint: {name: the antibody titre, type: continuous, scale: ratio, better: higher}
      margin: {value: 0.67, justification: "Illustrative text, to be replaced."}
observed:  # a result names its endpoint, unless that is the first
  - name: Per-protocol set
    test: {count: 372, n: 420}
    control: {count: 368, n: 418}
  - name: Per-protocol set
    endpoint: the antibody titre
    test_vs_control: {estimate: 0.94, lower: 0.81, upper: 1.09}
