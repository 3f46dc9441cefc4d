motion: {type: constant-velocity, noise: 0.5}
sensors: {radar: {type: range-bearing, at: [0, -3000], sigma: {bearing: 1, range: 20}}}
filter: {type: particle, particles: 100}
risk: {theta: 0.1}
constraint: {mode: watch}
