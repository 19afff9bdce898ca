study: {id: stratified-result, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
margin: {value: -0.10}
observed:
  - name: Full analysis set
    strata:
      - {name: Mild, test: {count: 71, n: 90}, control: {count: 73, n: 88}}
      - {name: Severe, test: {count: 40, n: 55}, control: {count: 44, n: 57}}
