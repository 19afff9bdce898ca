# FDA's 2008 margins for cardiovascular risk, on Chi and Li's (2010) scale of strictness.
# The event rate and the timetable are an illustration.
format: 1
study:
  id: diabetes-cv-safety
  title: Cardiovascular safety of a new treatment for type 2 diabetes
  version: "1.0"
  date: 2026-12-21
arms: {test: the new treatment, control: placebo with usual care}
endpoint: {name: time to a major cardiovascular event, type: time_to_event, better: lower}
assumptions: {hazard_ratio: 1, control_median: 240, dropout_per_year: 0.02}
margin:
  value: 1.3
  justification: >-
    FDA’s 2008 guidance asks for a hazard ratio of 1.8 to be ruled out at submission, and 1.3 later
    (Chi and Li 2010).
size: {power: 0.90, accrual_months: 24, followup_months: 36}
document:
  margin_for: safety
  paragraphs:
    rationale: The question is one of safety, so the control is placebo, added to usual care.
index_table:
  margins: [1.05, 1.10, 1.14, 1.15, 1.16, 1.20, 1.30, 1.80]
scenarios:
  submission:
    label: Margin of 1.8, at submission
    margin: {value: 1.8}
published:
  - {label: Index of 1.05, path: index_table.found.0.0, value: 0.018, source: &cl Chi and Li (2010)}
  - {label: Index of 1.10, path: index_table.found.1.0, value: 0.035, source: *cl}
  - {label: "Index of 1.14, FDA’s margin for TPA", path: index_table.found.2.0, value: 0.05, source: *cl}
  - {label: Index of 1.15, path: index_table.found.3.0, value: 0.050, tolerance: 0.005, source: *cl, note: The slides round to 0.05 and print a further zero.}
  - {label: "Index of 1.16, the sponsor’s margin for TPA", path: index_table.found.4.0, value: 0.05, source: *cl}
  - {label: Index of 1.20, path: index_table.found.5.0, value: 0.067, source: *cl}
  - {label: Index of 1.30, path: margin.index, value: 0.096, source: *cl}
  - {label: "Index of 1.80, in the table", path: index_table.found.7.0, value: 0.213, source: *cl}
  - {label: "Index of 1.80, in the text", path: scenarios.submission.margin.index, value: 0.22, source: *cl, note: The slides’ own table has 0.213.}
