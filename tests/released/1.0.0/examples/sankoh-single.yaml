# Sankoh and Huque's (2004) example for one endpoint.
format: 1
study:
  id: sankoh-single
  title: Non-inferiority in a response rate, by the Wald test
  version: "1.0"
  date: 2026-12-21
arms: {test: the test drug, control: the reference drug}
endpoint: {name: response, type: binary, better: higher}
assumptions: {control_rate: 0.70}
margin: {value: -0.20}
analysis: {method: wald, alpha_one_sided: 0.025}
size: {n_control: 100}
observed:
  - {name: The example trial, test: {count: 55, n: 100}, control: {count: 60, n: 100}}
  - {name: With the variance at 0.50 and 0.70, test_vs_control: {estimate: -0.05, se: 0.0678}}
  - {name: With the largest variance, test_vs_control: {estimate: -0.05, se: 0.0707}}
published:
  - {label: Standard error from the data, path: observed.0.se, value: 0.070, source: &s "Sankoh and Huque (2004), section 2.1"}
  - {label: z from the data, path: observed.0.z, value: 2.15, source: *s}
  - {label: z at 0.50 and 0.70, path: observed.1.z, value: 2.21, source: *s}
  - {label: z with the largest variance, path: observed.2.z, value: 2.12, source: *s}
  - {label: Its lower limit, path: observed.2.lower, value: -0.1886, source: *s}
