# Average bioequivalence of a generic tablet, with AUC and Cmax as co-primary endpoints. The figures are illustrative.
format: 1
study:
  id: bioequivalence
  title: Bioequivalence of a generic tablet after a single fasting dose
  version: "1.0"
arms:
  test: the test tablet
  control: the reference tablet
layout:
  type: crossover
  sequences: [TR, RT]
objective: equivalence
endpoint: {name: Cmax, type: continuous, scale: ratio}
assumptions: {cv_within: 26%, ratio: 0.95}
margin:
  lower: 0.80
  upper: 1.25
  justification: The drug has no narrow therapeutic range, so the conventional acceptance limits apply.
coprimary:
  correlation: 0.6
  endpoints:
    - endpoint: {name: AUC, type: continuous, scale: ratio}
      assumptions: {cv_within: 20%, ratio: 0.95}
      margin: {lower: 0.80, upper: 1.25, justification: The same conventional limits apply.}
analysis:
  alpha_one_sided: 0.05
size:
  power: 0.90
  evaluable: 0.90
scenarios:
  replicate:
    label: Four-period full replicate
    layout: {sequences: [TRTR, RTRT]}
    observed: null
observed:
  - {name: Final Cmax, endpoint: Cmax, within: {estimate: 0.93, cv: 27%, per_sequence: [22, 21]}}
  - {name: Final AUC, endpoint: AUC, within: {estimate: 0.98, cv: 18%, per_sequence: [22, 21]}}
estimand:
  population: Healthy adults, fasting
  variable: Cmax, and the AUC to the last measurable concentration
  intercurrent_events:
    - event: Vomiting soon after a dose
      strategy: hypothetical
      detail: That participant is left out of the comparison, before any sample is assayed.
document:
  blinding: open_label
  randomization: {blocks: 4}
  analysis_sets:
    per_protocol: Participants with evaluable concentration profiles for both tablets
    decided_by: per_protocol
  missing_data: {primary: complete_cases}
  paragraphs:
    rationale: The reference tablet is the authorized product that the generic is to be substituted for.
    general: A washout of at least five terminal half-lives separates the two doses.
    prespecified: The limits, the model and the confidence level were fixed before the first dose.
    assay_sensitivity: Doses are taken under supervision, and the analytical laboratory is blind to the sequence.
    sensitivity_analysis: The analysis will be repeated with any participant who was excluded after dosing.
    other: No subgroup analysis is planned.
    sample_size: The coefficients of variation and the ratios are illustrations, and come from no real pilot study.
