# Two shore stations. Any two bearings cross, so each ship's tone must say which belong together.
motion: {type: constant-velocity, noise: 0.005}
sensors:
  west: {type: bearing, at: [-4000, -7000], sigma: {bearing: 1, frequency: 0.1}, wave_speed: 1500}
  east: {type: bearing, at: [4000, -7000], sigma: {bearing: 1, frequency: 0.1}, wave_speed: 1500}
prior: {type: first-measurement, speed: 5, range: [100, 20000]}
filter: {type: range-bank}
association:
  sensors:
    "*": {range: [0, 20000]}
