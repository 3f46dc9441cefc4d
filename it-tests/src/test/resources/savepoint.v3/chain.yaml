state: [level]
motion: {type: markov-chain, values: [0, 1, 3], transition: [[0.8, 0.2, 0], [0, 0.8, 0.2], [0.2, 0, 0.8]]}
sensors: {meter: {type: linear, fields: [z], matrix: 1, noise: 1}}
constraint: {mode: mixed, mu: 1.5, credit: 1}
