# A margin from pooled trials. The trial counts are Hart and others' (1999); the new trial is an illustration.
format: 1
study:
  id: warfarin
  title: A new anticoagulant against warfarin for preventing stroke in atrial fibrillation
  version: "1.0"
  date: 2026-12-21
arms: {test: the new anticoagulant, control: warfarin}
endpoint: {name: time to stroke, type: time_to_event, better: lower}
assumptions: {hazard_ratio: 1, control_median: 360, dropout_per_year: 0.05}
history:
  source: >-
    Hart RG, Benavente O, McBride R, Pearce LA (1999). Antithrombotic therapy to prevent stroke in
    patients with atrial fibrillation: a meta-analysis. Annals of Internal Medicine 131, 492–501
  trials: warfarin-trials.csv
  pooling: reml
  retention: 0.5
size: {power: 0.90, accrual_months: 24, followup_months: 18}
scenarios:
  fda:
    label: FDA’s margin of 1.38
    margin: {value: 1.38}
  synthesis:
    label: Synthesis test, discounted by 20%
    history: {discount_fraction: 0.2}
    analysis: {method: synthesis}
