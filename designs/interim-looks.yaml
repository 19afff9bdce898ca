# A group sequential survival trial, with a result at its first interim analysis. The figures are an illustration.
format: 1
study:
  id: interim-looks
  title: An oral against an intravenous regimen, with two interim analyses
  version: "1.0"
  date: 2026-12-21
arms: {test: the oral regimen, control: the intravenous regimen}
endpoint: {name: progression-free survival, type: time_to_event, better: lower}
assumptions: {hazard_ratio: 1, control_median: 12, dropout_per_year: 0.05}
history:
  source: Illustrative figures
  control_vs_placebo: {estimate: 0.50, lower: 0.43, upper: 0.58}
margin: {value: 1.3}
size: {power: 0.90, accrual_months: 24, followup_months: 12}
interim:
  looks: [0.5, 0.75, 1]
  efficacy: obrien_fleming
  futility: {hwang_shih_decani: -2}
observed:
  - {name: Full analysis set, look: 1, test_vs_control: {estimate: 0.98, se: 0.111}}
