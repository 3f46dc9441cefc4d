state: [along, speed]
motion:
  type: linear
  transition: [[1, 1], [0, 1]]
  noise: [[0.003, 0.005], [0.005, 0.01]]
sensors:
  fix: {type: linear, fields: [along], matrix: [[1, 0]], noise: [[2500]]}
prior:
  type: points
  points: [[0, 0], [120, 0], [400, 0]]
  weights: [0.5, 0.3, 0.2]
filter: {type: non-gaussian-prior}
risk: {theta: 0.3}
constraint: {mode: watch}
