# Sankoh and Huque's (2004) example of clinical equivalence.
format: 1
study:
  id: sankoh-equivalence
  title: Clinical equivalence in a response rate
  version: "1.0"
  date: 2026-12-21
arms: {test: the test drug, control: the reference drug}
objective: equivalence
endpoint: {name: response, type: binary, better: higher}
assumptions: {control_rate: 0.50}
margin: {lower: -0.20, upper: 0.20}
analysis: {method: wald, alpha_one_sided: 0.05}
size: {n_control: 100}
scenarios:
  higher_rate:
    label: Response rate of 0.70
    assumptions: {control_rate: 0.70}
published:
  - {label: Approximate power at 0.50, path: size.terms.formula_power, value: 76%, source: &s "Sankoh and Huque (2004), section 2.2"}
  - label: Approximate power at 0.70
    path: scenarios.higher_rate.size.terms.formula_power
    value: 86%
    source: *s
    note: The paper’s equation 5 gives 85.0% from its stated inputs.
