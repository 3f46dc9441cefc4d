motion: {type: coordinated-turn, noise: 0.1, turn_noise: 0.001, dimensions: 3}
prior: {speed: 15}
origin: {lat: 60, lon: 5}
association: {history: 3}
sensors:
  radar: {type: range-bearing, at: [-6000, 0], sigma: {bearing: 0.2, range: 10, elevation: 0.3}, scale: {range: 1.05}}
