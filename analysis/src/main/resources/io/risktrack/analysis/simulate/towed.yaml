# A ship tows a line array, which cannot tell port from starboard. Its turns tell side and range.
motion: {type: constant-velocity, noise: 0.00001}
sensors:
  array: {type: bearing, sigma: 1}
prior: {type: first-measurement, speed: 4, range: [500, 30000]}
filter: {type: range-bank}
association: {}
