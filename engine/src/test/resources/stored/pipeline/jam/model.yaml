# Two radars over the same water. Their plots do not say which ship they are of.
motion: {type: constant-velocity, noise: 0.01}
sensors:
  north: {type: range-bearing, at: [0, 6000], sigma: {bearing: 0.3, range: 10}}
  west: {type: range-bearing, at: [-6000, 0], sigma: {bearing: 0.3, range: 10}}
prior: {type: first-measurement, speed: 8}
association: {budget: {clutter: 30}, history: 10, suppress: false}
