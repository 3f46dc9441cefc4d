# One ship's sonar. The ship zigzags, which is what tells it a target's range.
motion: {type: constant-velocity, noise: 0.0001}
sensors:
  sonar: {type: bearing, sigma: {bearing: 1}}
prior: {type: first-measurement, speed: 4, range: [100, 25000]}
filter: {type: range-bank}
