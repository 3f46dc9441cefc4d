# A harbour radar.
motion: {type: constant-velocity, noise: 0.01}
sensors:
  radar: {type: range-bearing, at: [0, -2500], sigma: {bearing: 0.2, range: 8}}
prior: {type: first-measurement, speed: 8}
filter: {type: kalman}
constraint: {mode: mixed, mu: 0.7, credit: 20}
