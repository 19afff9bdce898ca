# A vaccine trial that must pass on four serogroups, with its results. The trial and all its figures are an illustration.
format: 1
study:
  id: four-serogroups
  title: Immunogenicity of a new quadrivalent meningococcal conjugate vaccine
  version: "1.0"
  date: 2026-12-21
arms: {test: the new vaccine, control: the licensed vaccine}
endpoint: {name: seroresponse to serogroup A, type: binary, better: higher}
assumptions: {control_rate: 0.70}
margin:
  value: -0.10
  justification: >-
    For each serogroup, a seroresponse rate less than 10 percentage points below that of the licensed vaccine is taken
    to give comparable protection. The margin is a clinical judgement, since efficacy is inferred from the antibody
    response and no placebo-controlled trial has measured it.
analysis: {method: newcombe}
coprimary:
  correlation: 0.3
  endpoints:
    - endpoint: {name: seroresponse to serogroup C, type: binary, better: higher}
      assumptions: {control_rate: 0.75}
      margin: &as_for_a {value: -0.10, justification: The clinical judgement that is given for serogroup A applies equally.}
    - endpoint: {name: seroresponse to serogroup W, type: binary, better: higher}
      assumptions: {control_rate: 0.80}
      margin: *as_for_a
    - endpoint: {name: seroresponse to serogroup Y, type: binary, better: higher}
      assumptions: {control_rate: 0.85}
      margin: *as_for_a
size: {power: 0.90, dropout: 0.10}
observed:
  - {name: Per-protocol set, test: {count: 364, n: 508}, control: {count: 351, n: 505}}
  - {name: Per-protocol set, endpoint: seroresponse to serogroup C, test: {count: 437, n: 509}, control: {count: 377, n: 505}}
  - {name: Per-protocol set, endpoint: seroresponse to serogroup W, test: {count: 399, n: 509}, control: {count: 408, n: 504}}
  - {name: Per-protocol set, endpoint: seroresponse to serogroup Y, test: {count: 441, n: 507}, control: {count: 431, n: 505}}
estimand:
  population: Healthy people aged 10 to 25 years who have had no meningococcal vaccine
  treatment: One intramuscular dose of the new vaccine, against one of the licensed vaccine
  variable: >-
    For each serogroup, seroresponse at day 30: a serum bactericidal titre of at least 1:16 where it was below 1:8
    before vaccination, and otherwise a rise of at least fourfold
  intercurrent_events:
    - event: Another meningococcal vaccine, or immunosuppressive treatment, before day 30
      strategy: hypothetical
      detail: The titres that follow it are not used.
document:
  randomization: {blocks: [4, 6], strata: [site, age group]}
  blinding: assessor_blind
  analysis_sets:
    full: All randomized participants who were vaccinated
    per_protocol: Those of them with a valid titre before vaccination and at day 30, and no major deviation
    decided_by: per_protocol
  missing_data: {primary: complete_cases, sensitivity: [imputation_under_null, tipping_point]}
  accepted: all
  paragraphs:
    remarks: This trial, its assumptions and its results are an illustration.
    rationale: A licensed vaccine is recommended at these ages, so a placebo would withhold protection.
    constancy: >-
      The licensed vaccine is given at its licensed dose and ages, and the titres are measured by the validated assay
      and with the definition of seroresponse that supported its licence.
    prespecified: The margins, the test and the level were fixed in the protocol, before the first vaccination.
    sample_size: The rates and their correlation are illustrative; a real trial would take them from its phase 2 study.
    safety: >-
      Safety will be summarized in the safety set, by vaccine received: solicited local and systemic reactions for 7
      days, unsolicited adverse events for 30 days, and serious adverse events for 6 months after vaccination.
