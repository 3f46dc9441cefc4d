motion: {type: constant-velocity, noise: 0.01}
sensors: {gps: {type: position, sigma: 5}}
constraint: {mode: watch}
