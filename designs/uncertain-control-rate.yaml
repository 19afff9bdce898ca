# Three answers to "what if the control rate is not what we assumed?". The history is HABP/VABP's (Chi 2013).
format: 1
study:
  id: uncertain-control-rate
  title: "Three answers to an uncertain control rate: a fixed margin, a hybrid margin and blinded re-estimation"
  version: "1.0"
  date: 2026-12-21
arms: {test: the investigational antibacterial, control: standard antibacterial therapy}
endpoint: {name: survival, type: binary, better: higher}
assumptions: {control_rate: 0.80}
history:
  source: FDA Anti-Infective Drugs Advisory Committee, November 2011, as reported by Chi (2013)
  placebo: {estimate: 0.38, lower: 0.29, upper: 0.48}
  control: {estimate: 0.80, lower: 0.77, upper: 0.82}
  discount: 0.09
size: {power: 0.80, evaluable: 0.60}
reestimation: {pilot_total: 200, max_total: 800}
sensitivity:
  control_rate: [0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90]
scenarios:
  fixed:
    label: Fixed margin, no re-estimation
    reestimation: null
  hybrid:
    label: Hybrid margin, no re-estimation
    margin: {shape: hybrid}
    reestimation: null
  both:
    label: Hybrid margin with re-estimation
    margin: {shape: hybrid}
