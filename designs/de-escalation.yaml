# A de-escalation trial, with a margin on survival at five years. The figures and the text are an illustration.
format: 1
study:
  id: de-escalation
  title: Omitting radiotherapy after surgery for low-risk early breast cancer
  version: "1.0"
  date: 2026-12-21
arms: {test: surgery alone, control: surgery with radiotherapy}
endpoint:
  name: survival free of distant recurrence
  type: time_to_event
  better: lower  # of the hazard
  scale: survival_difference
  at_months: 60
assumptions:
  control_survival: {at_months: 60, value: 96.5%}
  test_survival: {at_months: 60, value: 96.5%}
  dropout_per_year: 2%
margin:
  value: -0.025
  justification: >-
    Radiotherapy takes weeks of daily visits, and can harm the skin, the lung and the heart. To be spared it, patients
    at this low risk are taken to accept up to 2.5 more distant recurrences or deaths in 100 over five years. No trial
    has measured the effect of radiotherapy on this endpoint in so low a risk group, so the margin rests on that
    judgement alone.
size:
  power: 0.90
  accrual_months: 48
  ramp_up: [{months: 6, pace: 0.25}, {months: 6, pace: 0.5}]
  followup_months: 48
sensitivity:
  weibull_shape: [0.7, 1, 1.5, 2]
scenarios:
  hazard_ratio:
    label: The same margin as a hazard ratio
    endpoint: {scale: hazard_ratio, at_months: null}
    margin: {value: 1.737}
estimand:
  population: Women aged 60 or more, after breast-conserving surgery for a small, node-negative, hormone-sensitive cancer
  treatment: Surgery alone compared with surgery and whole-breast radiotherapy, each with five years of endocrine therapy
  variable: The time from randomization to distant recurrence or death from any cause
  intercurrent_events:
    - {event: Radiotherapy given or refused against the allocation, strategy: treatment_policy}
    - {event: Local recurrence and its treatment, strategy: treatment_policy, detail: Follow-up goes on}
    - {event: Death without distant recurrence, strategy: composite, detail: It counts as an event}
document:
  confidentiality: An illustration, not a real trial
  blinding: open_label
  randomization: {blocks: [4, 6], strata: [centre, tumour grade]}
  analysis_sets: {decided_by: both}
  missing_data: {primary: censoring, sensitivity: [imputation_under_null, tipping_point]}
  accepted: all
  paragraphs:
    rationale: >-
      Radiotherapy after breast-conserving surgery is standard care. The trial asks whether it can be left out where the
      risk is lowest. With so few events a hazard ratio says little to a patient, so the margin is a difference in the
      share who are alive and free of distant recurrence at five years.
    constancy: >-
      The control arm has today’s standard radiotherapy, with central review of each plan. The margin does not draw on
      a historical effect, so the claim is only that little is lost against that standard.
    other: >-
      The primary endpoint will be described in subgroups by age and by tumour grade. The trial is not powered to show
      non-inferiority within a subgroup.
    sample_size: >-
      The five-year survival of 96.5% stands for recent registry cohorts of such patients. The Weibull shape is varied
      because recurrences of these cancers tend to come late.
