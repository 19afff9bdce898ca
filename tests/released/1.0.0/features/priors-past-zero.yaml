study: {id: priors-past-zero, title: A frozen design}
endpoint: {name: failure, type: binary, better: lower}
assumptions: {control_rate: 0.002}
margin: {value: 0.004}
size: {power: 0.80}
priors: {control_rate: {sd: 0.001}, effect: {sd: 0.002}}
