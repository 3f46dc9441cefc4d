state: [bearing]
motion:
  type: markov-chain
  ring: {from: 0, to: 360, states: 72}
  walk: {sigma: 3}
  period: 1
sensors:
  sonar: {type: bearing, sigma: 5}
filter: {type: hmm}
constraint: {mode: mixed, mu: 0.5, credit: 10}
