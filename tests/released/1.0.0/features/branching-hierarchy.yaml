study: {id: branching-hierarchy, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.75, test_rate: 0.80}
margin: {value: -0.08}
size: {power: 0.90, accrual_months: 12, followup_months: 12}
hierarchy:
  correlation: 0.4
  endpoints:
    - endpoint: {name: death, type: time_to_event, better: lower}
      assumptions: {hazard_ratio: 0.7, control_median: 20}
  steps:
    - {claim: noninferiority}
    - {claim: superiority}
    - {claim: superiority, endpoint: death, after: 1}
