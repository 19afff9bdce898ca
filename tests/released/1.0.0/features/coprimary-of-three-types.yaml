study: {id: coprimary-of-three-types, title: A frozen design}
endpoint: {name: death, type: time_to_event, better: lower}
assumptions: {control_median: 12, dropout_per_year: 0.05}
margin: {value: 1.4}
size: {power: 0.80, accrual_months: 18, followup_months: 12}
coprimary:
  correlation: [[1, 0.3, 0.1], [0.3, 1, 0.5], [0.1, 0.5, 1]]
  endpoints:
    - endpoint: {name: response, type: binary, better: higher}
      assumptions: {control_rate: 0.6}
      margin: {value: -0.13}
    - endpoint: {name: the score, type: continuous, better: lower}
      assumptions: {sd: 8}
      history: {control_vs_placebo: {estimate: -6, se: 0.8}}
