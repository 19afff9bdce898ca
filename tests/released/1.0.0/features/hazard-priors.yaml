study: {id: hazard-priors, title: A frozen design}
endpoint: {name: death, type: time_to_event, better: lower}
margin: {value: 1.3}
size: {power: 0.90}
priors: {effect: {mean: 1.02, sd: 0.06}, target: 0.8}
