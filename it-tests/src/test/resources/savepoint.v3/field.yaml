# A field of passive buoys, which hear only bearings and do not know which ship is which.
motion: {type: constant-velocity, noise: 0.01}
prior: {type: first-measurement, speed: 6, range: [100, 6000]}
filter: {type: range-bank}
constraint: {mode: mixed, mu: 0.7, credit: 20}
alerts: {clear_after: 5, min_change: {velocity: 1}}
association:
  tile: 5000
  sensors:
    "*": {range: [0, 6000]}
sensors:
  buoy1: {type: bearing, at: [-5000, -4000], sigma: 1}
  buoy2: {type: bearing, at: [-1000, -4000], sigma: 1}
  buoy3: {type: bearing, at: [3000, -4000], sigma: 1}
  buoy4: {type: bearing, at: [-3000, 0], sigma: 1}
  buoy5: {type: bearing, at: [1000, 0], sigma: 1}
  buoy6: {type: bearing, at: [5000, 0], sigma: 1}
