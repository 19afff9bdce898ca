study: {id: hybrid-reestimation, title: A frozen design}
endpoint: {name: failure, type: binary, better: lower}
assumptions: {control_rate: 0.20}
margin: {value: 0.15, shape: hybrid}
size: {power: 0.80}
reestimation: {pilot_total: 80, max_total: 400}
