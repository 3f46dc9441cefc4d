motion: {type: constant-velocity, noise: 0.05}
sensors: {radar: {type: range-bearing, at: [0, -2500], sigma: {bearing: 0.5, range: 10}}}
risk: {theta: 0.2}
constraint: {mode: mixed}
