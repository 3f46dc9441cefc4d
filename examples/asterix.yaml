# Air-traffic radars (ASTERIX category 048). With no place given, each radar's targets are tracked
# apart, in its own frame. To fuse radars, name each with its place, as in:
#   "25/13": {type: range-bearing, at: {lat: 45.9, lon: 15.9}, sigma: {bearing: 0.08, range: 50}}
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 1}
    - {type: constant-velocity, noise: 150}
  dwell: [300, 40]
sensors:
  "*": {type: range-bearing, sigma: {bearing: 0.08, range: 50}}
prior: {type: first-measurement, speed: 200}
filter: {type: imm}
track: {timeout: 60}
