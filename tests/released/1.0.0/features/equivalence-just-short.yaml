study: {id: equivalence-just-short, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
objective: equivalence
assumptions: {control_rate: 0.33, test_rate: 0.28}
margin: {lower: -0.10, upper: 0.10}
analysis: {alpha_one_sided: 0.05}
size: {power: 0.80}
