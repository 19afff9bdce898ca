# A starter design. Every figure is an illustration: put in your own.
format: 1
study:
  id: my-placebo-trial  # names the output folder
  title: Test, control and placebo
  version: "0.1"
arms:
  test: the new treatment
  control: standard care
  ratio: "1:1"  # test to control
placebo_arm:
  ratio: "1:2"  # placebo to control
  retention: 0.5  # of the control's effect in this trial; or delete it, and give margin.value
  first: test  # the arm that must first beat placebo
endpoint:
  name: the change in symptom score
  type: continuous
  better: lower
assumptions:
  sd: 10
  difference: 0  # test minus control
  placebo_difference: 6  # placebo minus control
margin:
  justification: Illustrative share, to be replaced with its clinical reason.
analysis:
  alpha_one_sided: 0.025
size:
  power: 0.90  # of both tests together
  evaluable: 0.90  # the share of those randomized who can be analysed
