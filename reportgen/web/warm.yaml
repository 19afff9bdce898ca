# Worked through once as the form starts, so that the first real answer is quick. Nothing of it is shown.
study: {id: warm-up, title: Warm-up}
endpoint: {name: response, type: binary, better: higher}
assumptions: {control_rate: 0.8}
margin: {value: -0.3}
size: {power: 0.8}
