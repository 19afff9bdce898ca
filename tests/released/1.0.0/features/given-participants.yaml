study: {id: given-participants, title: A frozen design}
endpoint: {name: death, type: time_to_event, better: lower}
assumptions: {hazard_ratio: 0.95, control_median: 24, dropout_per_year: 0.1}
margin: {value: 1.3}
size: {n_control: 400, power: 0.90, evaluable: 0.95, accrual_months: 18, followup_months: 12}
sensitivity: {control_median: [18, 24, 30], dropout_per_year: [0, 0.2]}
