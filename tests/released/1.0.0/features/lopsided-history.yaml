study: {id: lopsided-history, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.80}
history: {control_vs_placebo: {estimate: 0.30, lower: 0.17, upper: 0.41}}
size: {power: 0.90}
