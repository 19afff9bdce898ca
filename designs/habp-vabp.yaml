# Chi's (2013) hybrid design, as published. The scenario "score" is the design to prefer.
format: 1
study:
  id: habp-vabp
  title: Hybrid non-inferiority design for hospital-acquired and ventilator-associated bacterial pneumonia
  version: "1.0"
  date: 2026-12-21
arms:
  test: the investigational antibacterial
  control: standard antibacterial therapy
endpoint: {name: survival, type: binary, better: higher}
assumptions: {control_rate: 0.80}
history:
  source: FDA Anti-Infective Drugs Advisory Committee, November 2011, as reported by Chi (2013)
  placebo: {estimate: 0.38, lower: 0.29, upper: 0.48}
  control: {estimate: 0.80, lower: 0.77, upper: 0.82}
  discount: 0.09
  retention: 0.5
margin:
  index: 0.10
  shape: hybrid
  slope: 0.3066
  justification: >-
    FDA judged the loss of half the effect to be clinically acceptable. The index of that margin is
    rounded down to 0.10, which is slightly stricter (Chi 2013).
analysis: {method: chi_2013, alpha_one_sided: 0.025, critical_value: 2.05}
size: {power: 0.80, evaluable: 0.60}
sensitivity:
  control_rate: [0.50, 0.55, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95]
# The paper gives no protocol. What it does not say is supplied here as an illustration, and the memo says so.
estimand:
  population: >-
    Patients with hospital-acquired or ventilator-associated bacterial pneumonia who are microbiologically
    evaluable. As an illustration, these are adults with a pathogen confirmed at baseline.
  variable: Survival. The paper gives no time; day 28 is an illustration.
  intercurrent_events:
    - event: Discontinuation of treatment
      strategy: treatment_policy
      detail: Follow-up continues, and vital status is used whether or not treatment was completed.
    - event: Rescue antibacterial therapy
      strategy: treatment_policy
      detail: Vital status is used regardless, and the use of rescue therapy is compared between the arms.
document:
  confidentiality: A published design. Protocol details that the paper does not give are an illustration.
  randomization: {blocks: [4, 6], strata: [type of pneumonia, severity of illness]}
  blinding: double_blind
  analysis_sets:
    full: >-
      All randomized participants who are microbiologically evaluable, analysed by the treatment to which
      they were randomized.
    decided_by: full
  missing_data: {sensitivity: [imputation_under_null, tipping_point]}
  accepted: all
  paragraphs:
    missing_data: A participant whose vital status is unknown will be counted as having died, in either arm.
    general: >-
      The hypotheses, the margin, the test and the sample size are those of Chi (2013). The paper gives no
      protocol, so the randomization, blinding, analysis sets, intercurrent events and further analyses
      in this section are an illustration.
    rationale: >-
      Without effective antibacterial therapy about 62% of patients die, against 20% with it, so a
      placebo control would not be ethical.
    constancy: >-
      The historical rates come from separate studies: two without effective therapy, and five recent
      trials with it. FDA took 0.09 off its conservative estimate of the effect, to allow for what may bear
      on constancy and assay sensitivity (Chi 2013).
    sample_size: >-
      The survival rate of 80% is the estimate from five recent active-controlled trials that FDA presented
      in 2011. The microbiological evaluability of 60% is the lower of the two rates that Chi (2013) considers.
scenarios:
  unadjusted:
    label: Critical value 1.96
    analysis: {critical_value: null}
  evaluable_70:
    label: 70% evaluable
    size: {evaluable: 0.70}
  fixed: &fixed
    label: Fixed margin
    margin: {shape: fixed, slope: null}
    analysis: {critical_value: null}
  fixed_70:
    <<: *fixed
    label: Fixed margin, 70% evaluable
    size: {evaluable: 0.70}
  score:
    label: Score test on the true tangent
    margin: {slope: null}
    analysis: {method: score, critical_value: null}
  piecewise:
    label: Two tangents, score test
    margin: {shape: piecewise, second_anchor: 0.65, slope: null}
    analysis: {method: score, critical_value: null}
published:
  - {label: Evaluable participants per arm, path: size.n_control, value: 409, source: &s5 "Chi (2013), section 5"}
  - label: Randomized per arm, 70% evaluable
    path: scenarios.evaluable_70.size.randomized_control
    value: 584
    tolerance: 1
    source: *s5
    note: &down The paper does not round each arm up, which leaves too few evaluable; 409 / 0.70 is 584.3.
  - {label: "Randomized in all, 70% evaluable", path: scenarios.evaluable_70.size.randomized_total, value: 1168, tolerance: 2, source: *s5, note: *down}
  - {label: "Fixed margin, 70% evaluable", path: scenarios.fixed_70.size.randomized_total, value: 809, tolerance: 2, source: *s5, note: *down}
  - {label: "Randomized per arm, 60% evaluable", path: size.randomized_control, value: 682, source: *s5}
  - {label: "Randomized in all, 60% evaluable", path: size.randomized_total, value: 1364, source: *s5}
  - {label: "Fixed margin, 60% evaluable", path: scenarios.fixed.size.randomized_total, value: 944, source: *s5}
  - label: Increase over the fixed margin, 60% evaluable
    path: size.randomized_total
    increase_over: scenarios.fixed.size.randomized_total
    value: 44.5%
    source: *s5
  - label: Increase over the fixed margin, 70% evaluable
    path: scenarios.evaluable_70.size.randomized_total
    increase_over: scenarios.fixed_70.size.randomized_total
    value: 44.4%
    source: *s5
  - {label: Margin from the historical evidence, path: history.m2, value: -0.10, source: *s5}
  - {label: Its inferiority index, path: history.m2_index, value: 0.1057, source: *s5}
  - {label: Margin at an index of 0.10, path: margin.value, value: -0.0939, source: *s5}
  - label: Slope of the tangent
    path: margin.tangent_slope
    value: 0.3066
    source: *s5
    note: The printed slope is not the curve’s. The paper’s tables follow from it, so this design keeps it.
  - label: Adjusted nominal level
    path: analysis.nominal_alpha
    value: 0.0205
    tolerance: 0.0005
    source: *s5
    note: The paper’s level and its critical value of 2.05 are both rounded. Its sizes follow from 2.05.
  - label: Line at a control rate of 0.90
    path: sensitivity.control_rate.margin.8
    value: -0.0614
    source: *s5
    note: &line >-
      From 0.85 up, the printed line does not follow from the paper’s own slope.
      At 0.80 its minus sign is missing.
  - label: Curve at a control rate of 0.90
    path: sensitivity.control_rate.curve.8
    value: -0.0610
    source: *s5
    note: &curve >-
      The cells at 0.65 and 0.90 are misprints: Chi and Li (2010) print the values found here.
      At 0.80 the minus sign is missing.
  - label: Power at a control rate of 0.90
    path: sensitivity.control_rate.power.8
    value: 60%
    source: *s5
    note: The paper says “about 60%”, which neither its power formula nor the exact sum supports.
  - label: Index curve
    path: sensitivity.control_rate.curve
    value: [-0.1228, -0.1246, -0.1240, -0.1257, -0.1146, -0.1058, 0.0939, -0.0789, -0.0610, -0.0360]
    source: Chi (2013), Table 1
    note: *curve
  - label: Hybrid line
    path: sensitivity.control_rate.margin
    value: [-0.1859, -0.1706, -0.1553, -0.1399, -0.1246, -0.1093, 0.0939, -0.0767, -0.0614, -0.0460]
    source: Chi (2013), Table 1
    note: *line
  - label: Type I error, critical value 1.96
    path: scenarios.unadjusted.sensitivity.control_rate.type1_error
    value: [0.0477, 0.0448, 0.0490, 0.0429, 0.0420, 0.0344, 0.0327, 0.0245, 0.0131, 0.0022]
    tolerance: 0.005
    source: Chi (2013), Table 2
    note: &simulated The paper’s figures are simulated, and those here are exact.
  - label: Type I error, critical value 2.05
    path: sensitivity.control_rate.type1_error
    value: [0.0350, 0.0404, 0.0375, 0.0423, 0.0324, 0.0284, 0.0258, 0.0189, 0.0084, 0.0016]
    tolerance: 0.005
    source: Chi (2013), Table 2
    note: *simulated
  - label: Size per arm, critical value 1.96
    path: scenarios.unadjusted.sensitivity.control_rate.n_control
    value: [124, 146, 174, 208, 251, 307, 384, 493, 659, 931]
    tolerance: 1
    source: Chi (2013), Table 3
    note: &mixed The paper rounds some sizes up and some down; here all are rounded up.
  - label: Size per arm, critical value 2.05
    path: sensitivity.control_rate.n_control
    value: [132, 155, 184, 221, 266, 327, 409, 526, 705, 1000]
    tolerance: 1
    source: Chi (2013), Table 3
    note: *mixed
