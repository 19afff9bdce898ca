study: {id: quoted-results, title: A frozen design}
endpoint: {name: cure, type: binary, better: higher}
margin: {value: -0.10}
observed:
  - {name: Lopsided, test_vs_control: {estimate: -0.0375, lower: -0.105, upper: 0.010}}
  - {name: Centred, test_vs_control: {estimate: -0.02, lower: -0.08, upper: 0.04}}
  - {name: With an SE, test_vs_control: {estimate: 0.06, se: 0.02}}
