# A cardiovascular outcome trial: non-inferiority and then superiority, with an interim analysis.
# The margin is that of FDA's 2008 guidance. The trial and its other figures are an illustration.
format: 1
study:
  id: outcome-trial
  title: Cardiovascular outcomes with a new treatment for type 2 diabetes
  version: "1.0"
  date: 2026-12-21
arms: {test: the new treatment, control: placebo with usual care, ratio: "2:1"}
endpoint: {name: time to a major cardiovascular event, type: time_to_event, better: lower}
assumptions: {hazard_ratio: 1, control_events_per_year: 0.035, dropout_per_year: 0.01}
margin:
  value: 1.3
  justification: >-
    FDA’s 2008 guidance on cardiovascular risk in type 2 diabetes asks for a hazard ratio of 1.3 to be ruled out.
analysis:
  strata: [established cardiovascular disease, region]
hierarchy:
  steps: [{claim: noninferiority}, {claim: superiority}]
interim: {looks: [0.6, 1], efficacy: obrien_fleming, stop_for: superiority}
size: {power: 0.90, accrual_months: 24, followup_months: 30}
estimand:
  population: Adults with type 2 diabetes who have cardiovascular disease, or are at high risk of it
  treatment: The new treatment against placebo, each added to usual care
  variable: >-
    Time from randomization to the first adjudicated cardiovascular death, non-fatal myocardial infarction or non-fatal
    stroke
  intercurrent_events:
    - {event: Discontinuation of treatment, strategy: treatment_policy, detail: Follow-up continues to the end of the trial.}
    - {event: A change in other glucose-lowering treatment, strategy: treatment_policy}
    - {event: Death from another cause, strategy: hypothetical, detail: Follow-up is censored at that time.}
document:
  margin_for: safety
  randomization: {blocks: [6, 9], strata: [established cardiovascular disease, region]}
  blinding: double_blind
  analysis_sets: {decided_by: full}
  missing_data: {primary: censoring, sensitivity: [imputation_under_null, tipping_point]}
  accepted: all
  paragraphs:
    remarks: This trial and its assumptions are an illustration.
    rationale: The question is first one of safety, so the control is placebo, added to usual care.
    assay_sensitivity: >-
      Stopping treatment, and other treatment that differs between the arms, would draw the hazard ratio towards 1 and
      so favour non-inferiority. Both will be monitored throughout, and events will be adjudicated blind to treatment.
    sample_size: >-
      The event rate and the timetable are illustrative; a real trial would take them from recent trials in the same
      population.
