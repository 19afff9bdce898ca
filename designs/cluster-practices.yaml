# General practices are randomized, and differ widely in size. The figures are illustrative.
format: 1
study:
  id: cluster-practices
  title: Nurse-led against physician-led care for hypertension, by general practice
  version: "1.0"
arms:
  test: nurse-led care
  control: physician-led care
layout:
  type: cluster
  cluster_size: 30
  size_cv: 0.6
  icc: 0.04
endpoint: {name: control of blood pressure at 12 months, type: binary, better: higher}
assumptions: {control_rate: 0.70}
margin:
  value: -0.10
  justification: A loss of less than ten percentage points would be accepted in return for wider access to care.
size:
  power: 0.90
  evaluable: 0.85
scenarios:
  equal:
    label: Practices of equal size
    layout: {size_cv: 0}
estimand:
  population: Adults with treated hypertension, identified before their practice is randomized
document:
  blinding: assessor_blind
  randomization: {strata: [region, practice size]}
