# A patch-clamp recording of one ion channel, sampled at 10 kHz. The current is a step when the
# channel opens, on a baseline that wanders. So each label has a state for five levels of baseline.
state: [step, baseline]
motion:
  type: markov-chain
  labels: [shut, shut, shut, shut, shut, open, open, open, open, open]
  values: [[0, -3.4], [0, -3.05], [0, -2.7], [0, -2.35], [0, -2.0],
           [1.15, -3.4], [1.15, -3.05], [1.15, -2.7], [1.15, -2.35], [1.15, -2.0]]
  # In one sample it opens with chance 0.01 and shuts with 0.2. The baseline moves with 0.02 each way.
  transition:
    - [0.9702, 0.0198, 0, 0, 0, 0.0098, 0.0002, 0, 0, 0]
    - [0.0198, 0.9504, 0.0198, 0, 0, 0.0002, 0.0096, 0.0002, 0, 0]
    - [0, 0.0198, 0.9504, 0.0198, 0, 0, 0.0002, 0.0096, 0.0002, 0]
    - [0, 0, 0.0198, 0.9504, 0.0198, 0, 0, 0.0002, 0.0096, 0.0002]
    - [0, 0, 0, 0.0198, 0.9702, 0, 0, 0, 0.0002, 0.0098]
    - [0.196, 0.004, 0, 0, 0, 0.784, 0.016, 0, 0, 0]
    - [0.004, 0.192, 0.004, 0, 0, 0.016, 0.768, 0.016, 0, 0]
    - [0, 0.004, 0.192, 0.004, 0, 0, 0.016, 0.768, 0.016, 0]
    - [0, 0, 0.004, 0.192, 0.004, 0, 0, 0.016, 0.768, 0.016]
    - [0, 0, 0, 0.004, 0.196, 0, 0, 0, 0.016, 0.784]
sensors:
  amplifier: {type: linear, fields: [current], matrix: [[1, 1]], noise: [[0.1]]}
filter: {type: hmm}
risk: {weight: [[1, 0], [0, 0.01]]}   # it is the label that matters
