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
margin:
  justification: >-
    Retention of more than half of the survival effect was the efficacy criterion of FDA’s 2001 review of
    the two Xeloda trials (Wang, Chen and Chi 2006). The paper notes that a non-inferior treatment may offer
    other advantages, such as ease of administration. As an illustration of such a reason: an oral
    treatment spares patients repeated injections.
analysis: {method: ratio, alpha_one_sided: 0.025}
size: {power: 0.80, formula: published}
sensitivity:
  retention: [0.90, 0.95, 1.00, 1.05, 1.10, 1.15, 1.20, 1.25, 1.30, 1.35, 1.40]
observed:
  - {name: SO14695, test_vs_control: {estimate: 0.9964, se: 0.0868}}
  - {name: SO14796, test_vs_control: {estimate: 0.9191, se: 0.0867}}
# The paper gives no protocol. What it does not say is supplied here as an illustration, and the memo says so.
estimand:
  population: Patients with metastatic colorectal cancer
  variable: Overall survival, the time from randomization to death from any cause
  intercurrent_events:
    - event: Discontinuation of treatment
      strategy: treatment_policy
      detail: Follow-up for survival continues, as the paper’s intention-to-treat analysis implies.
    - event: Further anticancer therapy
      strategy: treatment_policy
      detail: Deaths count regardless, and the use of further therapy is compared between the arms.
document:
  confidentiality: A published design. Protocol details that the paper does not give are an illustration.
  randomization: {blocks: [4, 6], strata: region}
  blinding: open_label
  analysis_sets: {decided_by: full}
  missing_data: {primary: censoring, sensitivity: tipping_point}
  accepted: all
  paragraphs:
    general: >-
      The hypotheses, the test and the number of events are those of Wang, Chen and Chi (2006), who report
      intention-to-treat results. The paper gives no protocol, so the randomization, blinding, other analysis
      sets, intercurrent events and further analyses in this section are an illustration.
    rationale: >-
      The outcome is death, and 5-FU + LV is known to prolong survival, so it would not be ethical to
      withhold it (Wang, Chen and Chi 2006).
    constancy: >-
      The control’s effect comes from ten published randomized trials of 5-FU + LV against 5-FU alone, which
      stands in for a placebo and may itself prolong survival slightly. The paper assumes that this effect has
      not changed, while noting that changes in the standard of care could alter it, and applies no discount.
    prespecified: >-
      Retention of more than 50% in each trial was the efficacy criterion of FDA’s 2001 review. The ratio test
      was published in 2006, so these results are a re-analysis, and not a test that was fixed before the
      trials. Those had 378 and 386 events, far fewer than this design needs.
    sample_size: >-
      Full retention, which is a hazard ratio of 1, is the alternative at which Wang, Chen and Chi (2006)
      give the power of the two Xeloda trials. The historical estimate is that of their Table 3.
scenarios:
  full_power:
    label: Ratio test, sized for its real power
    size: {formula: null}
  synthesis:
    label: Synthesis test (Rothmann)
    analysis: {method: synthesis}
    size: {formula: null}
  fixed_lower_limit:
    label: Fixed margin from the lower 95% confidence bound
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
  - label: Margin from the 95% bound
    path: scenarios.fixed_lower_limit.sensitivity.retention.events
    value: [24984, 19652, 15846, 13037, 10905, 9249, 7939, 6884, 6022, 5310, 4715]
    tolerance: 1
    source: *t5
    note: &round >-
      Events are rounded up here, and the paper rounds some down. Its heading
      gives the level as 0.05, which is one-sided 0.025.
  - label: Margin from the estimate
    path: scenarios.fixed_point_estimate.sensitivity.retention.events
    value: [3278, 2558, 2045, 1668, 1384, 1163, 990, 851, 737, 644, 567]
    tolerance: 1
    source: *t5
    note: *round
  - label: Synthesis test
    path: scenarios.synthesis.sensitivity.retention.events
    value: [15299, 7641, 4799, 3374, 2537, 1995, 1619, 1346, 1140, 980, 853]
    tolerance: 1
    source: *t5
    note: *round
  - label: Ratio test
    path: sensitivity.retention.events
    value: [3171, 2316, 1805, 1465, 1222, 1041, 901, 789, 697, 621, 557]
    tolerance: 1
    source: *t5
    note: *round
  - label: Hazard ratio, log scale of retention
    path: scenarios.synthesis.sensitivity.retention.effect
    value: [1.024, 1.012, 1.000, 0.988, 0.977, 0.965, 0.954, 0.943, 0.932, 0.921, 0.894]
    source: *t5
    note: >-
      The paper’s last row is on the linear scale of retention, and its others on the log scale, which is the
      synthesis test’s. The ratio test works on the linear scale, as do the hazard ratios elsewhere in this memo.
  - label: Statistic
    path: observed.*.z
    value: [1.3741, 2.2957]
    tolerance: 0.0005
    source: &t4 Wang, Chen and Chi (2006), Table 4
    note: The paper works from standard errors that were rounded on the ratio scale.
  - {label: Retained, path: observed.*.retention.estimate, value: [101.4%, 130.7%], source: *t4}
  - {label: p-value, path: observed.*.p_value, value: [0.0847, 0.0109], source: *t4}
  - label: Power
    path: observed.*.retention.published_power
    value: [26.17%, 62.34%]
    source: *t4
    note: The printed powers cannot be reproduced. Those here are from the paper’s own equation 15.
  - label: Lower confidence limit
    path: observed.*.retention.lower
    value: [39.9%, 72.9%]
    source: *t4
    note: &fieller >-
      The printed “95%” intervals are 90% intervals that use the standard error under the null.
      Those here are Fieller’s 95% intervals, which agree with the test.
  - {label: Upper confidence limit, path: observed.*.retention.upper, value: [163%, 188%], source: *t4, note: *fieller}
  - {label: M1 from the 95% bound, path: scenarios.fixed_lower_limit.history.m1, value: 1.09, source: &cl Chi and Li (2010)}
  - label: Index of that M1
    path: scenarios.fixed_lower_limit.history.m1_index
    value: 0.035
    tolerance: 0.004
    source: *cl
    note: The slides read the index from their table’s entry for 1.10.
  - label: Fixed margin
    path: scenarios.fixed_lower_limit.margin.value
    value: 1.045
    tolerance: 0.001
    source: *cl
    note: The slides halve an M1 that was first rounded to 1.09.
  - {label: Index of the fixed margin, path: scenarios.fixed_lower_limit.margin.index, value: 0.016, source: *cl}
  - {label: Margin implied by the synthesis test, path: scenarios.synthesis.observed.1.margin, value: 1.107, source: *cl}
  - label: Index of the implied margin
    path: scenarios.synthesis.observed.1.margin_index
    value: 0.038
    tolerance: 0.001
    source: *cl
    note: It is 0.0375 to four places, which the slide rounds up.
