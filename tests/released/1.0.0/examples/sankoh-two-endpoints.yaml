# Sankoh and Huque's (2004) two endpoints. The design is their Table 3; the scenarios are Tables 1 and 2,
# where the first endpoint lies on its margin and the test drug is better on the second.
# A rate must be below 1, so 0.999999 stands for the paper's 0.7 + 0.3.
format: 1
study:
  id: sankoh-two-endpoints
  title: Non-inferiority in two response rates at once
  version: "1.0"
  date: 2026-12-21
arms: {test: the test drug, control: the reference drug}
endpoint: {name: response at week 4, type: binary, better: higher}
assumptions: {control_rate: 0.5}
margin: {value: -0.15}
analysis: {method: wald, alpha_one_sided: 0.05}
size: {n_control: 100}
coprimary:
  correlation: 0.5
  try_correlations: [0, 0.1, 0.5, 0.9, 0.99]
  endpoints:
    - endpoint: {name: response at week 8, type: binary, better: higher}
      assumptions: {control_rate: 0.5}
      margin: {value: -0.15}
scenarios:
  rate_70:
    label: Rate 0.7
    assumptions: {control_rate: 0.7}
    coprimary: {endpoints: {0: {assumptions: {control_rate: 0.7}}}}
  rate_70_n150:
    label: Rate 0.7, 150 per arm
    assumptions: {control_rate: 0.7}
    size: {n_control: 150}
    coprimary: {endpoints: {0: {assumptions: {control_rate: 0.7}}}}
  t1a_50_30_100:
    label: "Table 1a: 0.5, +0.30, 100 per arm"
    margin: {value: -0.1}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.8}, margin: {value: -0.1}}}
  t1a_60_30_100:
    label: "Table 1a: 0.6, +0.30, 100 per arm"
    assumptions: {control_rate: 0.6}
    margin: {value: -0.1}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.6, test_rate: 0.9}, margin: {value: -0.1}}}
  t1a_70_30_100:
    label: "Table 1a: 0.7, +0.30, 100 per arm"
    assumptions: {control_rate: 0.7}
    margin: {value: -0.1}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.999999}, margin: {value: -0.1}}}
  t1b_50_10_200:
    label: "Table 1b: 0.5, +0.10, 200 per arm"
    margin: {value: -0.1}
    size: {n_control: 200}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.6}, margin: {value: -0.1}}}
  t1b_60_10_200:
    label: "Table 1b: 0.6, +0.10, 200 per arm"
    assumptions: {control_rate: 0.6}
    margin: {value: -0.1}
    size: {n_control: 200}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.6, test_rate: 0.7}, margin: {value: -0.1}}}
  t1b_70_10_200:
    label: "Table 1b: 0.7, +0.10, 200 per arm"
    assumptions: {control_rate: 0.7}
    margin: {value: -0.1}
    size: {n_control: 200}
    coprimary:
      try_correlations: [0, 0.3, 0.5, 0.6]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.8}, margin: {value: -0.1}}}
  t2_50_15_100:
    label: "Table 2: 0.5, +0.15, 100 per arm"
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.65}}}
  t2_70_15_100:
    label: "Table 2: 0.7, +0.15, 100 per arm"
    assumptions: {control_rate: 0.7}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.85}}}
  t2_50_20_100:
    label: "Table 2: 0.5, +0.20, 100 per arm"
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.7}}}
  t2_70_20_100:
    label: "Table 2: 0.7, +0.20, 100 per arm"
    assumptions: {control_rate: 0.7}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.9}}}
  t2_50_15_150:
    label: "Table 2: 0.5, +0.15, 150 per arm"
    size: {n_control: 150}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.65}}}
  t2_70_15_150:
    label: "Table 2: 0.7, +0.15, 150 per arm"
    assumptions: {control_rate: 0.7}
    size: {n_control: 150}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.85}}}
  t2_50_20_150:
    label: "Table 2: 0.5, +0.20, 150 per arm"
    size: {n_control: 150}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.5, test_rate: 0.7}}}
  t2_70_20_150:
    label: "Table 2: 0.7, +0.20, 150 per arm"
    assumptions: {control_rate: 0.7}
    size: {n_control: 150}
    coprimary:
      try_correlations: [0, 0.1, 0.5, 0.9]
      endpoints: {0: {assumptions: {control_rate: 0.7, test_rate: 0.9}}}
published:
  - label: Rate 0.5
    path: coprimary.by_correlation.power
    value: [63.6%, 64.4%, 68.4%, 74.7%, 78.2%]
    source: &t3 Sankoh and Huque (2004), Table 3
    note: &inputs >-
      The printed joint powers follow from the printed single ones, but those do not follow from the
      stated 100 per arm. The figures for a rate of 0.7 are those of 150 per arm.
  - {label: Rate 0.7, path: scenarios.rate_70.coprimary.by_correlation.power, value: &p70 [78.0%, 78.4%, 80.6%, 84.8%, 87.2%], source: *t3, note: *inputs}
  - {label: "Rate 0.7, at 150 per arm", path: scenarios.rate_70_n150.coprimary.by_correlation.power, value: *p70, source: *t3}
  - {label: "One endpoint, rate 0.5", path: coprimary.endpoints.0.power, value: 79.7%, source: *t3, note: *inputs}
  - {label: "One endpoint, rate 0.7", path: scenarios.rate_70.coprimary.endpoints.0.power, value: 88.3%, source: *t3, note: *inputs}
  - label: Rate 0.5
    path: scenarios.t1a_50_30_100.coprimary.by_correlation.type1_error
    value: [0.049994, 0.050000, 0.050000, 0.050000]
    source: &t1a Sankoh and Huque (2004), Table 1a
    note: &digits These do not follow from the stated inputs in the fifth or sixth decimal. The conclusion stands.
  - label: Rate 0.6
    path: scenarios.t1a_60_30_100.coprimary.by_correlation.type1_error
    value: [0.049998, 0.050000, 0.050000, 0.050000]
    source: *t1a
    note: *digits
  - label: Rate 0.7
    path: scenarios.t1a_70_30_100.coprimary.by_correlation.type1_error
    value: [0.050000, 0.050000, 0.050000, 0.050000]
    source: *t1a
  - label: Rate 0.5
    path: scenarios.t1b_50_10_200.coprimary.by_correlation.type1_error
    value: [0.049585, 0.049958, 0.049998, 0.050000]
    source: &t1b Sankoh and Huque (2004), Table 1b
  - label: Rate 0.6
    path: scenarios.t1b_60_10_200.coprimary.by_correlation.type1_error
    value: [0.049747, 0.049978, 0.049999, 0.050000]
    source: *t1b
  - label: Rate 0.7
    path: scenarios.t1b_70_10_200.coprimary.by_correlation.type1_error
    value: [0.049934, 0.049996, 0.050000, 0.050000]
    source: *t1b
  - label: "0.5, +0.15, 100 per arm"
    path: scenarios.t2_50_15_100.coprimary.by_correlation.type1_error
    value: [0.049825, 0.049911, 0.049999, 0.050000]
    source: &t2 Sankoh and Huque (2004), Table 2
  - label: "0.7, +0.15, 100 per arm"
    path: scenarios.t2_70_15_100.coprimary.by_correlation.type1_error
    value: [0.049989, 0.049995, 0.050000, 0.050000]
    source: *t2
  - label: "0.5, +0.20, 100 per arm"
    path: scenarios.t2_50_20_100.coprimary.by_correlation.type1_error
    value: [0.049978, 0.049990, 0.050000, 0.050000]
    source: *t2
    note: *digits
  - label: "0.7, +0.20, 100 per arm"
    path: scenarios.t2_70_20_100.coprimary.by_correlation.type1_error
    value: [0.050000, 0.050000, 0.050000, 0.050000]
    source: *t2
  - label: "0.5, +0.15, 150 per arm"
    path: scenarios.t2_50_15_150.coprimary.by_correlation.type1_error
    value: [0.049950, 0.049977, 0.050000, 0.050000]
    source: *t2
    note: *digits
  - label: "0.7, +0.15, 150 per arm"
    path: scenarios.t2_70_15_150.coprimary.by_correlation.type1_error
    value: [0.049997, 0.049969, 0.049996, 0.050000]
    source: *t2
    note: *digits
  - label: "0.5, +0.20, 150 per arm"
    path: scenarios.t2_50_20_150.coprimary.by_correlation.type1_error
    value: [0.049996, 0.049999, 0.050000, 0.050000]
    source: *t2
    note: *digits
  - label: "0.7, +0.20, 150 per arm"
    path: scenarios.t2_70_20_150.coprimary.by_correlation.type1_error
    value: [0.050000, 0.050000, 0.050000, 0.050000]
    source: *t2
