motion: {type: constant-velocity, noise: 0.5}
sensors: {scanner: {type: position, sigma: 10}}
association: {history: 3}
