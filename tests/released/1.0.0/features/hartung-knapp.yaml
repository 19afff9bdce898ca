study: {id: hartung-knapp, title: A frozen design}
endpoint: {name: the score, type: continuous, better: higher}
assumptions: {sd: 10, sd_test: 13}
history:
  trials:
    - {study: A, estimate: 6, se: 0.8}
    - {study: B, estimate: 8.5, lower: 6.5, upper: 10.5}
    - {study: C, estimate: 7, se: 0.9}
  pooling: dersimonian_laird
  hartung_knapp: true
  discount_fraction: 0.1
size: {power: 0.90}
observed:
  - {name: Full analysis set, test: {mean: 0.4, sd: 12, n: 800}, control: {mean: 0.2, sd: 10, n: 790}}
