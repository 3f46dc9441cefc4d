# An acoustic tag's pings, heard by hydrophones whose clocks have been synchronised.
# Each record is one arrival, and says where its hydrophone is.
# The noises were chosen on the first 70% of the example data of YAPS (Baktoft and others).
motion: {type: constant-velocity, noise: 0.005, persistence: 200}
sensors:
  "*": {type: arrival, wave_speed: 1560, sigma: 0.003}
prior: {type: first-measurement, speed: 1}
