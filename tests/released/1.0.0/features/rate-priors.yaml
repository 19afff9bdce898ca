study: {id: rate-priors, title: A frozen design}
endpoint: {name: failure, type: binary, better: lower}
assumptions: {control_rate: 0.10}
margin: {value: 0.05}
size: {power: 0.80}
priors: {control_rate: {sd: 0.015}, effect: {sd: 0.01}, target: 0.75}
