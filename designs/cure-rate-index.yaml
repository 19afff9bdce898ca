# Chi and Li's (2010) margins for a cure rate, where there is no historical trial against placebo.
format: 1
study:
  id: cure-rate-index
  title: A margin for a cure rate from the inferiority index
  version: "1.0"
  date: 2026-12-21
arms: {test: the new anti-infective, control: the active control}
endpoint: {name: cure, type: binary, better: higher}
assumptions: {control_rate: 0.80}
margin:
  index: 0.10
  justification: >-
    No trial has compared the control with placebo, so the margin is set by its strictness, as in
    Chi and Li’s (2010) example.
size: {power: 0.80}
index_table:
  indices: [0.05, 0.075, 0.10, 0.125, 0.15, 0.175]
  control_rates: [0.30, 0.35, 0.40, 0.45, 0.50, 0.55, 0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90]
scenarios:
  wider:
    label: Index of 0.15
    margin: {index: 0.15}
    index_table:
      indices: [0.075, 0.10, 0.15, 0.20]
      control_rates: [0.99, 0.98, 0.95, 0.90, 0.85, 0.80, 0.75]
published:
  - label: Index 0.05
    path: index_table.found.0
    value: [-0.05034, -0.05489, -0.05846, -0.06097, -0.06234, -0.06249, -0.06138, -0.05899, -0.05532, -0.05038, -0.04415, -0.03655, -0.02735]
    source: &long Chi and Li (2010), table of margins
    tolerance: 0.00005
  - label: Index 0.075
    path: index_table.found.1
    value: [-0.07347, -0.08049, -0.08615, -0.09034, -0.09291, -0.09372, -0.09264, -0.08960, -0.08456, -0.07750, -0.06837, -0.05700, -0.04302]
    source: *long
    tolerance: 0.00005
  - label: Index 0.10
    path: index_table.found.2
    value: [-0.09520, -0.10476, -0.01127, -0.01187, -0.12279, -0.12461, -0.12393, -0.12067, -0.11464, -0.10577, -0.09395, -0.07891, -0.06010]
    source: *long
    tolerance: 0.00005
    note: The cells at 0.40 and 0.45 have a stray zero after the decimal point.
  - label: Index 0.125
    path: index_table.found.3
    value: [-0.11554, -0.12767, -0.13787, -0.14601, -0.15179, -0.15493, -0.15507, -0.15197, -0.14536, -0.13505, -0.12083, -0.10231, -0.07866]
    source: *long
    tolerance: 0.00005
  - label: Index 0.15
    path: index_table.found.4
    value: [-0.13449, -0.14918, -0.16178, -0.17207, -0.17976, -0.18448, -0.18578, -0.18325, -0.17649, -0.16515, -0.14888, -0.12711, -0.09870]
    source: *long
    tolerance: 0.00005
  - label: Index 0.175
    path: index_table.found.5
    value: [-0.15210, -0.16931, -0.18430, -0.19683, -0.20657, -0.21308, -0.21584, -0.21428, -0.20781, -0.19590, -0.17799, -0.15330, -0.12032]
    source: *long
    tolerance: 0.00005
  - label: Index 0.075
    path: scenarios.wider.index_table.found.0
    value: [-0.0066, -0.0120, -0.0255, -0.0430, -0.0570, -0.0684, -0.0775]
    source: &short Chi and Li (2010), Tables 1 and 2
  - label: Index 0.10
    path: scenarios.wider.index_table.found.1
    value: [-0.0096, -0.0173, -0.0360, -0.0601, -0.0789, -0.0940, -0.1058]
    source: *short
    tolerance: 0.0001
    note: &last One cell differs by one in its last digit, as if rounded twice.
  - label: Index 0.15
    path: scenarios.wider.index_table.found.2
    value: [-0.0172, -0.0303, -0.0610, -0.0987, -0.1271, -0.1489, -0.1652]
    source: *short
  - label: Index 0.20
    path: scenarios.wider.index_table.found.3
    value: [-0.0276, -0.0473, -0.0916, -0.1435, -0.1808, -0.2080, -0.2271]
    source: *short
    tolerance: 0.0001
    note: *last
