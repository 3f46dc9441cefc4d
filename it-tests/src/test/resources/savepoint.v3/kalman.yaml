motion: {type: constant-velocity, noise: 0.01}
sensors: {fix: {type: position, sigma: 10, gate: 6}}
risk: {theta: 0.2}
constraint: {mode: mixed, credit: 5}
zones: [{name: bay, file: bay.json, within: 30}]
