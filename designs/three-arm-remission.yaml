# Test, control and placebo, with a test of retention. Every figure is an illustration.
format: 1
study:
  id: three-arm-remission
  title: Remission under a new antidepressant, an established one and placebo
arms:
  test: the new drug
  control: the established drug
placebo_arm:
  ratio: "1:2"
  retention: 0.5
endpoint:
  name: remission at week 8
  type: binary
  better: higher
assumptions:
  control_rate: 0.50
  placebo_rate: 0.25
margin:
  justification: Half of the established drug’s effect is taken, for illustration, as the least that is worth having.
size:
  power: 0.80
  dropout: 0.10
scenarios:
  control_first: {label: The control must beat placebo first, placebo_arm: {first: control}}
document:
  analysis_sets: {decided_by: full}
observed:
  - name: Full analysis set
    test: {count: 101, n: 200}
    control: {count: 98, n: 201}
    placebo: {count: 26, n: 99}
