# Three doses against one control, by Hochberg's procedure. Every figure is an illustration.
format: 1
study:
  id: three-doses
  title: Three doses of an antihypertensive against the standard treatment
arms:
  control: the standard treatment
  tests:
    - {name: 20 mg, assumptions: {difference: -0.5}}
    - {name: 10 mg}
    - {name: 5 mg, assumptions: {difference: 0.5}}
endpoint:
  name: the change in diastolic blood pressure at week 8, in mmHg
  type: continuous
  better: lower
assumptions:
  sd: 8
history:
  source: Illustrative figures
  control_vs_placebo: {estimate: -7, lower: -8, upper: -6}
analysis:
  multiplicity: hochberg
size:
  power: 0.80
  power_for: all
  dropout: 0.10
scenarios:
  dunnett: {label: Dunnett’s procedure, analysis: {multiplicity: dunnett}}
document:
  analysis_sets: {decided_by: full}
observed:
  - name: Full analysis set
    arm: 20 mg
    test: {mean: -10.4, sd: 8.1, n: 182}
    control: {mean: -10.0, sd: 7.9, n: 180}
  - name: Full analysis set
    arm: 10 mg
    test: {mean: -9.1, sd: 8.0, n: 179}
    control: {mean: -10.0, sd: 7.9, n: 180}
  - name: Full analysis set
    arm: 5 mg
    test: {mean: -8.2, sd: 8.3, n: 181}
    control: {mean: -10.0, sd: 7.9, n: 180}
