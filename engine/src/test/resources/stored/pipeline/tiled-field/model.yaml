motion: {type: switching, dwell: [400, 150], modes: [{type: constant-velocity, noise: 0.001}, {type: constant-velocity, noise: 0.15}]}
prior: {speed: 6, range: [100, 9000]}
smoothing: {lag: 20}
association: {tile: 3000, sensors: {"*": {range: [0, 9000]}}}
sensors:
  a: {type: bearing, at: [-4000, -3000], sigma: 1, offset: {bearing: 4}}
  b: {type: bearing, at: [0, -5000], sigma: 1}
  c: {type: bearing, at: [4000, -3000], sigma: 1}
  d: {type: bearing, at: [-4000, 3000], sigma: 1}
  e: {type: bearing, at: [0, 5000], sigma: 1}
  f: {type: bearing, at: [4000, 3000], sigma: 1}
