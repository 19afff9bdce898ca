# Hung's (2007) example: the margin that a synthesis test implies shrinks as the trial grows.
format: 1
study:
  id: hung-synthesis
  title: The margin implied by a synthesis test, and why it is not a fixed one
  version: "1.0"
  date: 2026-12-21
endpoint: {name: time to death, type: time_to_event, better: lower}
history:
  source: The example of Hung (2007)
  control_vs_placebo: {estimate: 0.55, lower: 0.38, upper: 0.80}
  retention: 0.5
analysis: {method: synthesis}
size: {events: 195}
scenarios:
  fixed_95:
    label: Fixed margin from the 95% confidence bound
    analysis: {method: cox}
  fixed_80:
    label: Fixed margin from the 80% confidence bound
    history: {confidence: 0.80}
    analysis: {method: cox}
published:
  - label: Implied margin
    path: margin.implied_by_size.values
    value: [1.28, 1.25, 1.23]
    tolerance: 0.006
    source: Hung (2007)
    note: The first is 1.275 to three places, which the slide rounds up.
  - {label: Implied margin of a very large trial, path: margin.implied_by_size.limit, value: 1.12, source: Hung (2007)}
