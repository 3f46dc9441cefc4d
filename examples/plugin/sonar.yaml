# The raw echoes of an active sonar whose compass is 2 degrees out, and whose timer runs 1% fast.
motion: {type: constant-velocity, noise: 0.01}
sensors:
  sonar:
    type: echo-sonar
    at: [0, -3000]
    wave_speed: 1500
    sigma: {bearing: 0.5, delay: 0.01}
    offset: {bearing: 2}
    scale: {delay: 1.01}
    tails: 8
    travel_time: true
prior: {type: first-measurement, speed: 5}
association: {}
smoothing: {lag: 30}
