# Ships in the Solent, from fixes good to 25 m. They hold a course, ease round a bend, or turn hard.
motion:
  type: switching
  modes:
    - {type: constant-velocity, noise: 0.0001}
    - {type: constant-velocity, noise: 0.02}
    - {type: constant-velocity, noise: 0.4}
  dwell: [900, 400, 80]
sensors:
  fix: {type: position, sigma: {x: 25, y: 25}}
prior: {type: first-measurement, speed: 5}
filter: {type: imm}
