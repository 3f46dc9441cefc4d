motion: {type: constant-velocity, noise: 0.01}
prior: {speed: 2}
smoothing: {lag: 40}
sensors:
  a: {type: arrival, at: [-500, -400], wave_speed: 1500, sigma: 0.001, window: 4}
  b: {type: arrival, at: [500, -400], wave_speed: 1500, sigma: 0.001, window: 4}
  c: {type: arrival, at: [600, 400], wave_speed: 1500, sigma: 0.001, window: 4}
  d: {type: arrival, at: [-600, 400], wave_speed: 1500, sigma: 0.001, window: 4}
  far: {type: arrival, at: [0, 2500], wave_speed: 1500, sigma: 0.001, window: 4, offset: {time: 0.25}}
