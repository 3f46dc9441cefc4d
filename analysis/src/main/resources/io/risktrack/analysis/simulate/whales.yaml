# Five arrays hear the bearings of whales, which call about once a minute.
motion: {type: constant-velocity, noise: 0.0005}
sensors:
  h1: {type: bearing, sigma: 2, wave_speed: 1500, travel_time: true, at: [0, 5000]}
  h2: {type: bearing, sigma: 2, wave_speed: 1500, travel_time: true, at: [4750, 1550]}
  h3: {type: bearing, sigma: 2, wave_speed: 1500, travel_time: true, at: [2950, -4050]}
  h4: {type: bearing, sigma: 2, wave_speed: 1500, travel_time: true, at: [-2950, -4050]}
  h5: {type: bearing, sigma: 2, wave_speed: 1500, travel_time: true, at: [-4750, 1550]}
prior: {type: first-measurement, speed: 1.5, range: [100, 15000]}
filter: {type: range-bank}
association:
  calls: 60
  sensors:
    "*": {range: [0, 15000]}
