# Wang, Chen and Chi's (2006) ratio test, as published. The scenarios are the approaches that it is set against.
format: 1
study:
  id: xeloda
  title: Retention of the survival effect of 5-FU with leucovorin by Xeloda in metastatic colorectal cancer
  version: "1.0"
  date: 2026-12-21
arms: {test: Xeloda, control: 5-FU + LV, placebo: 5-FU alone}
endpoint: {name: overall survival, type: time_to_event, better: lower}
assumptions: {retention: 1.0}
history:
  source: A meta-analysis of ten published trials, as reported by Wang, Chen and Chi (2006)
  placebo_vs_control: {estimate: 1.2638, se: 0.0750}
  retention: 0.5
analysis: {method: ratio, alpha_one_sided: 0.025}
size: {power: 0.80, formula: published}
sensitivity:
  retention: [0.90, 0.95, 1.00, 1.05, 1.10, 1.15, 1.20, 1.25, 1.30, 1.35, 1.40]
observed:
  - {name: SO14695, test_vs_control: {estimate: 0.9964, se: 0.0868}}
  - {name: SO14796, test_vs_control: {estimate: 0.9191, se: 0.0867}}
scenarios:
  full_power:
    label: Ratio test, sized for its real power
    size: {formula: null}
  synthesis:
    label: Synthesis test (Rothmann)
    analysis: {method: synthesis}
    size: {formula: null}
  fixed_lower_limit:
    label: Fixed margin from the 95% lower limit
    history: {retention_scale: linear}
    analysis: {method: cox}
    size: {formula: null}
  fixed_point_estimate:
    label: Fixed margin from the point estimate
    history: {retention_scale: linear, confidence: 0}
    analysis: {method: cox}
    size: {formula: null}
published:
  - {label: Events for the ratio test, path: size.events, value: 1805, source: &t5 "Wang, Chen and Chi (2006), Table 5"}
  - label: Margin from the 95% limit
    path: scenarios.fixed_lower_limit.sensitivity.retention.events
    value: [24984, 19652, 15846, 13037, 10905, 9249, 7939, 6884, 6022, 5310, 4715]
    source: *t5
    note: &round >-
      Events are rounded up here, and the paper rounds some down; none differs by more than one. Its
      heading gives the level as 0.05, which is one-sided 0.025.
  - label: Margin from the estimate
    path: scenarios.fixed_point_estimate.sensitivity.retention.events
    value: [3278, 2558, 2045, 1668, 1384, 1163, 990, 851, 737, 644, 567]
    source: *t5
    note: *round
  - label: Synthesis test
    path: scenarios.synthesis.sensitivity.retention.events
    value: [15299, 7641, 4799, 3374, 2537, 1995, 1619, 1346, 1140, 980, 853]
    source: *t5
    note: *round
  - label: Ratio test
    path: sensitivity.retention.events
    value: [3171, 2316, 1805, 1465, 1222, 1041, 901, 789, 697, 621, 557]
    source: *t5
    note: *round
  - label: Hazard ratio
    path: scenarios.synthesis.sensitivity.retention.effect
    value: [1.024, 1.012, 1.000, 0.988, 0.977, 0.965, 0.954, 0.943, 0.932, 0.921, 0.894]
    source: *t5
    note: The last row is on the linear scale of retention, and the others on the log scale.
  - label: Statistic
    path: observed.*.z
    value: [1.3741, 2.2957]
    source: &t4 Wang, Chen and Chi (2006), Table 4
    note: The paper works from standard errors that were rounded on the ratio scale.
  - {label: Retained, path: observed.*.retention.estimate, value: [101.4%, 130.7%], source: *t4}
  - {label: p-value, path: observed.*.p_value, value: [0.0847, 0.0109], source: *t4}
  - label: Power
    path: observed.*.retention.published_power
    value: [26.17%, 62.34%]
    source: *t4
    note: The printed powers cannot be reproduced. Those here are from the paper’s own equation 15.
  - label: Lower limit
    path: observed.*.retention.lower
    value: [39.9%, 72.9%]
    source: *t4
    note: &fieller >-
      The printed “95%” intervals are 90% intervals that use the standard error under the null.
      Those here are Fieller’s 95% intervals, which agree with the test.
  - {label: Upper limit, path: observed.*.retention.upper, value: [163%, 188%], source: *t4, note: *fieller}
  - {label: M1 from the 95% limit, path: scenarios.fixed_lower_limit.history.m1, value: 1.09, source: &cl Chi and Li (2010)}
  - label: Index of that M1
    path: scenarios.fixed_lower_limit.history.m1_index
    value: 0.035
    source: *cl
    note: The slides read the index from their table’s entry for 1.10.
  - label: Fixed margin
    path: scenarios.fixed_lower_limit.margin.value
    value: 1.045
    source: *cl
    note: The slides halve an M1 that was first rounded to 1.09.
  - {label: Index of the fixed margin, path: scenarios.fixed_lower_limit.margin.index, value: 0.016, source: *cl}
  - {label: Margin implied by the synthesis test, path: scenarios.synthesis.observed.1.margin, value: 1.107, source: *cl}
  - label: Index of the implied margin
    path: scenarios.synthesis.observed.1.margin_index
    value: 0.038
    source: *cl
    note: It is 0.0375 to four places, which the slide rounds up.
