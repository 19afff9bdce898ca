# Chi and Li's (2010) example of a rare harm, judged against a margin in control SDs.
format: 1
study:
  id: low-incidence
  title: Ruling out an excess of a rare adverse event
  version: "1.0"
  date: 2026-12-21
arms: {test: the new treatment}
endpoint: {name: the adverse event, type: binary, better: lower, scale: standardized}
assumptions: {control_rate: 0.02}
margin:
  value: 0.2143
  justification: >-
    An excess of three in a hundred, over a control rate of two in a hundred, is judged the most
    that is acceptable (Chi and Li 2010).
analysis: {method: chi_li}
observed:
  - {name: The example trial, test: {count: 8, n: 260}, control: {count: 5, n: 240}}
index_table:
  margins: [0.2143, 0.3082]
published:
  - {label: Margin as a difference, path: margin.as_difference, value: 0.03, source: &cl Chi and Li (2010)}
  - label: Test statistic
    path: observed.0.z
    value: 1.16
    source: *cl
    note: &same The slides’ own formula gives the figure here, with the same conclusion.
  - {label: Smallest margin that the data clear, path: observed.0.smallest_margin, value: 0.3082, source: *cl, note: *same}
  - label: Index of the printed 0.3082
    path: index_table.found.1.0
    value: 0.515
    source: *cl
    note: The printed index does not follow from the index function that reproduces the slides’ tables.
