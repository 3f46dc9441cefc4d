motion: {type: constant-velocity, noise: 0.01}
smoothing: {lag: 12}
sensors: {"*": {type: range, sigma: 5, scale: {range: 1.05}, offset: {range: 30}}}
