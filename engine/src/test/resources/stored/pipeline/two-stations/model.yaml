motion: {type: constant-velocity, noise: 0.001}
prior: {speed: 4, range: [100, 15000]}
association: {}
sensors:
  a: {type: bearing, at: [-4000, -5000], sigma: 1}
  b: {type: bearing, at: [4000, -5000], sigma: 1}
