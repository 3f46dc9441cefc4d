# Ships in the Solent, from passive stations whose places come with each bearing.
# A track starts from its first bearing, as a bank over range, and goes on as an IMM.
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 0.001}
    - {type: constant-velocity, noise: 0.15}
  dwell: [400, 150]
sensors:
  "*": {type: bearing, sigma: {bearing: 1}, tails: 8}
prior: {type: first-measurement, speed: 6, range: [100, 20000]}
filter: {type: imm}
