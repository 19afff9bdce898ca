study: {id: looks-without-size, title: A frozen design}
endpoint: {name: death, type: time_to_event, better: lower}
margin: {value: 1.3}
interim: {looks: [0.5, 1]}
observed:
  - {name: First analysis, look: 1, test_vs_control: {estimate: 0.9, se: 0.115}}
