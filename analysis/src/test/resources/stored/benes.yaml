state: [x]
motion:
  type: diffusion
  drift: [[0]]
  diffusion: [[1]]
  potential: {type: exponential, linear: [1]}
sensors:
  meter: {type: integrated, fields: [total], matrix: [[1]], noise: [[1]]}
prior: {type: gaussian, mean: [0], covariance: [[0.1]]}
filter: {type: benes}
risk: {theta: 0.3, weight: [[1]]}
