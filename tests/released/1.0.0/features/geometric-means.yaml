study: {id: geometric-means, title: A frozen design}
endpoint: {name: the titre, type: continuous, better: higher, scale: ratio}
assumptions: {cv: 0.9, ratio: 0.95}
history: {placebo: {estimate: 10, lower: 8, upper: 12.5}, control: {estimate: 60, se: 0.1}}
size: {power: 0.90}
sensitivity: {cv: [0.7, 0.9, 1.1], ratio: [0.9, 1]}
observed:
  - {name: Per-protocol set, test: {geometric_mean: 55, sd: 0.8, n: 40}, control: {geometric_mean: 58, sd: 0.75, n: 41}}
