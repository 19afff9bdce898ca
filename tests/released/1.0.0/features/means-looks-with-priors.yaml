study: {id: means-looks-with-priors, title: A frozen design}
endpoint: {name: the score, type: continuous, better: higher}
assumptions: {sd: 10}
margin: {value: -3}
size: {n_control: 250, power: 0.90}
interim: {looks: [0.4, 0.7, 1], efficacy: {hwang_shih_decani: -4}}
priors: {effect: {sd: 1}, sd: {sd: 1}, target: 0.8}
