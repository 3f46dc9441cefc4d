# A drifting object, heard by a direction finder and by a hydrophone that is moored beside it.
motion: {type: drag, time: 300, noise: 0.01}
sensors:
  finder: {type: bearing, at: [0, -3000], sigma: 1}
  moored: {type: hydrophone, at: [0, -3000], source: 160, sigma: 0.5}
prior: {type: first-measurement, speed: 2, range: [500, 8000]}
filter: {type: range-bank}
