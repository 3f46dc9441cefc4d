# Ranges from fixed radios to a ground vehicle, one at a time. Each record says where its radio is.
# The scale and the noises were fitted to the first 70% of the Plaza 1 data of Djugash, Hamner and Roth.
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 0.02, persistence: 60}   # along a leg
    - {type: constant-velocity, noise: 0.25, persistence: 8}    # turning or stopping
    - {type: constant-velocity, noise: 2, persistence: 20}      # anything faster
  dwell: [20, 15, 1]
sensors:
  "*": {type: range, sigma: 0.55, scale: {range: 1.07}, tails: 8}
prior: {type: first-measurement, speed: 1.5}
