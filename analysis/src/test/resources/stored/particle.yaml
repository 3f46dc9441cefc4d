motion: {type: constant-velocity, noise: 0.05}
sensors: {a: {type: bearing, at: [0, -3000], sigma: 0.5}, b: {type: bearing, at: [3000, 0], sigma: 0.5, tails: 4}}
prior: {type: first-measurement, range: [500, 8000]}
filter: {type: particle, particles: 200}
risk: {theta: 0.2}
constraint: {mode: mixed}
