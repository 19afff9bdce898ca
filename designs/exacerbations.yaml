# A count endpoint, with a margin from trials in person-time, a scenario and a result.
# The figures, the historical trials and the text are an illustration.
format: 1
study:
  id: exacerbations
  title: A single inhaler against separate inhalers for preventing exacerbations of COPD
  version: "1.0"
  date: 2026-12-21
arms: {test: the single inhaler, control: separate inhalers}
endpoint: {name: the yearly rate of moderate or severe exacerbations, type: count, better: lower}
assumptions: {control_events_per_year: 1.1, rate_ratio: 1, dispersion: 0.7, exposure_years: 1}
history:
  source: Illustrative trials, with times in person-years
  pooling: fixed
  trials:
    - {study: Trial A, control_count: 520, control_time: 510, placebo_count: 850, placebo_time: 490}
    - {study: Trial B, control_count: 410, control_time: 380, placebo_count: 640, placebo_time: 365}
    - {study: Trial C, control_count: 790, control_time: 720, placebo_count: 1250, placebo_time: 700}
  discount_fraction: 0.1
margin:
  justification: About one more exacerbation in four years is taken to be a fair price for a simpler regimen.
size: {power: 0.90, dropout: 0.05}
scenarios:
  longer:
    label: Two years of exposure
    assumptions: {exposure_years: 2}
observed:
  - {name: Full analysis set, test_vs_control: {estimate: 1.03, lower: 0.91, upper: 1.17}}
document:
  confidentiality: An illustration, not a real trial
