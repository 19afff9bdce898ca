study: {id: rate-near-one, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.99}
margin: {value: -0.03}
analysis: {method: wald}
size: {power: 0.90}
