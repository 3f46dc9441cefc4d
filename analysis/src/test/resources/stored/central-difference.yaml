motion: {type: coordinated-turn, noise: 0.05}
sensors: {radar: {type: range-bearing, at: [0, -2500], sigma: {bearing: 0.5, range: 10}, gate: 5, bias: {sigma: {bearing: 1}, time: 20}}}
filter: {type: central-difference}
risk: {theta: 0.2}
constraint: {mode: mixed}
