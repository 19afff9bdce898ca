study: {id: binary-looks-with-results, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.80}
margin: {value: -0.10}
size: {power: 0.90}
interim: {looks: [0.5, 1], efficacy: pocock, futility: obrien_fleming}
observed:
  - {name: First analysis, look: 1, test: {count: 150, n: 190}, control: {count: 153, n: 190}}
  - {name: Last analysis, look: 2, test: {count: 305, n: 381}, control: {count: 304, n: 381}}
