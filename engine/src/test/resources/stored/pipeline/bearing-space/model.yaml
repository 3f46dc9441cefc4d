motion: {type: constant-velocity, noise: 0.001}
prior: {speed: 4, range: [500, 15000]}
association: {}
sensors: {array: {type: bearing, sigma: 1}}
