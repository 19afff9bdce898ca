# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-doses-trial  # names the output folder
  title: Several test arms against one control
  version: "0.1"
arms:
  control: standard care
  ratio: "1:1"  # each test arm to the control
  tests:
    - name: the high dose
    - name: the low dose
      assumptions: {test_rate: 0.78}  # an arm may have an effect of its own
endpoint:
  name: clinical response
  type: binary
  better: higher
assumptions:
  control_rate: 0.80
history:  # the margin follows from this; or give margin.value and margin.justification
  source: Illustrative figures, to be replaced
  control_vs_placebo: {estimate: 0.30, lower: 0.20, upper: 0.40}
  retention: 0.5
analysis:
  alpha_one_sided: 0.025  # over all the test arms
  multiplicity: holm  # or bonferroni, dunnett, hochberg, fixed_sequence
size:
  power: 0.80
  power_for: each  # or any, or all
  evaluable: 0.90  # the share of those randomized who can be analysed
