# Three passive stations, which hear only bearings.
motion: {type: constant-velocity, noise: 0.01}
sensors:
  north: {type: bearing, at: [0, 3500], sigma: {bearing: 0.3}}
  east: {type: bearing, at: [3000, -1800], sigma: {bearing: 0.3}}
  west: {type: bearing, at: [-3000, -1800], sigma: {bearing: 0.3}}
prior: {type: first-measurement, speed: 8, range: [300, 10000]}
filter: {type: range-bank}
constraint: {mode: mixed, mu: 0.7, credit: 20}
alerts: {clear_after: 5}
