state: [a, b]
motion:
  type: linear
  transition:
  - [0.9, 0.3]
  - [-0.1, 0.8]
  noise:
  - [0.3, 0.1]
  - [0.1, 0.2]
sensors:
  s:
    type: linear
    fields: [z0]
    matrix:
    - [1, 0.5]
    noise:
    - [4.0]
prior:
  type: uniform
  lower: [-1, -2]
  upper: [3, 2]
filter: {type: non-gaussian-prior}
risk:
  theta: 0.08
  weight:
  - [1, 0.2]
  - [0.2, 0.5]
constraint: {mode: watch, mu: 0.1}
