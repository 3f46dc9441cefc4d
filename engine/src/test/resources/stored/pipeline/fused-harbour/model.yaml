# A shore radar and a receiver of AIS. The radar is aligned to the places that ships report.
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 0.005}
    - {type: constant-velocity, noise: 0.5}
  dwell: [200, 30]
sensors:
  radar:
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
    radar: {range: [0, 12000]}
attributes: [name]
constraint: {false_alerts: 0.01}
alerts: {silence: 4, min_change: {velocity: 1}}
zones:
  - {name: bay, circle: {at: [1000, 0], radius: 900}, within: 30}
  - {name: guard, circle: {sensor: radar, radius: 2000}, alert: leave}
