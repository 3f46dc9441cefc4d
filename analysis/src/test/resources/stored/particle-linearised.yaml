motion: {type: constant-velocity, noise: 0.05}
sensors: {radar: {type: range-bearing, at: [0, -2500], sigma: {bearing: 0.5, range: 10}}}
filter: {type: particle, particles: 100, proposal: linearised, estimate: predicted}
risk: {theta: 0.2}
