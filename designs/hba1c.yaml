# A mixed model for repeated measures, with a testing order, assurance and the sponsor's own protocol text.
# The figures and the text are an illustration.
format: 1
study:
  id: hba1c
  title: Weekly against daily insulin for the control of HbA1c in type 2 diabetes
  version: "1.0"
  date: 2026-12-21
arms: {test: weekly insulin, control: daily insulin}
endpoint: {name: the change in HbA1c at week 26, type: continuous, better: lower}
assumptions:
  sd: 1.1
  difference: 0
  r_squared: 0.25
  visits:
    times: [4, 12, 18, 26]  # weeks
    observed: [0.99, 0.96, 0.93, 0.90]
    correlation: 0.97  # of visits one week apart
    structure: ar1
history:
  source: Illustrative figures, in percentage points of HbA1c
  control_vs_placebo: {estimate: -1.0, lower: -1.3, upper: -0.7}
margin:
  value: 0.3
  justification: A rise of 0.3 percentage points is taken to be too small to change a patient’s treatment.
analysis: {method: mmrm, covariates: [baseline HbA1c], strata: [region]}
size: {power: 0.90}
hierarchy:
  steps:
    - {claim: noninferiority}
    - {claim: superiority}
priors:
  effect: {mean: 0, sd: 0.08}
  sd: {mean: 1.1, sd: 0.1}
  target: 0.85
estimand:
  population: Adults with type 2 diabetes who have not used insulin
  intercurrent_events:
    - {event: Stopping treatment, strategy: treatment_policy, detail: Later measurements are used.}
    - {event: Rescue medication, strategy: hypothetical, detail: Later measurements are set aside.}
document:
  confidentiality: An illustration, not a real trial
  randomization: {blocks: [4, 6], strata: [region, baseline HbA1c]}
  blinding: open_label
  missing_data: {sensitivity: [imputation_under_null, multiple_imputation, tipping_point]}
  accepted: [missing_data]
  analysis_sets:
    full: All randomized participants, as randomized
    per_protocol: Those in the full set with no major deviation from the protocol
    safety: All who had a dose, as treated
    decided_by: both
  paragraphs:
    rationale: The participants need insulin, so it cannot be withheld.
    constancy: The entry criteria and the titration of daily insulin follow the historical trials.
    assay_sensitivity: HbA1c is measured centrally, and titration is reviewed weekly in both arms.
scenarios:
  unadjusted:
    label: A t test of those who complete
    analysis: {method: t, covariates: null, strata: null}
    assumptions: {r_squared: null, visits: null}
    size: {evaluable: 0.90}
published:
  - {label: Completers per arm for the t test, path: scenarios.unadjusted.size.n_control_unrounded, value: 283.4967, source: "rpact 4.3.0, getSampleSizeMeans"}
