# A narrowband sonar line that wanders between 140 and 160 Hz, in cells of 0.05 Hz.
# The peak picker is sometimes fooled by noise, hence the heavy tails.
state: [frequency]
motion:
  type: markov-chain
  grid: {from: 140, to: 160, states: 401}
  walk: {sigma: 0.05}
  period: 1
sensors:
  "*": {type: linear, fields: [frequency], matrix: [[1]], noise: [[0.16]], tails: 4}
filter: {type: hmm}
