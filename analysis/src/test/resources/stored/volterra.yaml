state: [error]
motion:
  type: gaussian-process
  kernel: {type: fractional-noise, hurst: 0.9, variance: 1}
sensors:
  counter:
    type: linear
    fields: [error]
    matrix: [[1]]
    noise_kernel: {type: autoregressive, coefficient: 0.3, variance: 0.8}
filter: {type: volterra, window: 6}
risk: {theta: 0.3}
