# An everyday design: a fixed margin on a failure rate, at 2:1. The figures are an illustration.
format: 1
study:
  id: treatment-failure
  title: A short course against a standard course of treatment
  version: "1.0"
  date: 2026-12-21
arms: {test: the short course, control: the standard course, ratio: "2:1"}
endpoint: {name: treatment failure by day 28, type: binary, better: lower}
assumptions: {control_rate: 0.12}
margin:
  value: 0.06
  justification: >-
    In this illustration, six more failures in a hundred are taken to be the most that a shorter
    course could be worth, because a failure can be treated again.
size: {power: 0.90, evaluable: 0.90}
