# A shore shore and a receiver of AIS. The shore is aligned to the places that ships report.
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 0.005}
    - {type: constant-velocity, noise: 0.5}
  dwell: [200, 30]
sensors:
  shore:
    type: range-bearing
    at: [0, 0]
    sigma: {bearing: 0.15, range: 10}
    calibrate: {bearing: 0.5, range: 30}
  ais: {type: position, sigma: 5}
prior: {type: first-measurement, speed: 6}
association:
  tile: 3000
  fuse: true
  suppress: false
  sensors:
    shore: {range: [0, 12000]}
attributes: [name]
