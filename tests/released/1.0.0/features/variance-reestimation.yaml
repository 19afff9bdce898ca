study: {id: variance-reestimation, title: A frozen design}
endpoint: {name: the score, type: continuous, better: higher}
arms: {ratio: 2}
assumptions: {sd: 10}
margin: {value: -5}
size: {power: 0.80}
reestimation: {pilot_total: 60, max_total: 300}
