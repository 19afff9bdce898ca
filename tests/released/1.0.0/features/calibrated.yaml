study: {id: calibrated, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.80}
margin: {value: -0.20}
analysis: {method: wald, calibrate: [0.75, 0.85]}
size: {power: 0.80}
