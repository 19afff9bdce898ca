study: {id: exact-size, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
arms: {ratio: 2}
assumptions: {control_rate: 0.85}
margin: {value: -0.17}
size: {power: 0.80, formula: exact}
