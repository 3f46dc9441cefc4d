# Five hydrophones hear only when each call arrives, and not whose it is.
motion: {type: constant-velocity, noise: 0.0005}
sensors:
  h1: {type: arrival, sigma: 0.005, wave_speed: 1500, window: 8, at: [0, 5000]}
  h2: {type: arrival, sigma: 0.005, wave_speed: 1500, window: 8, at: [4750, 1550]}
  h3: {type: arrival, sigma: 0.005, wave_speed: 1500, window: 8, at: [2950, -4050]}
  h4: {type: arrival, sigma: 0.005, wave_speed: 1500, window: 8, at: [-2950, -4050]}
  h5: {type: arrival, sigma: 0.005, wave_speed: 1500, window: 8, at: [-4750, 1550]}
prior: {type: first-measurement, speed: 1.5}
association:
  calls: 60
  sensors:
    "*": {range: [0, 15000]}
