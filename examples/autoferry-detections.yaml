# The Autoferry recordings as raw detections, most of which are shore, moorings and echoes.
motion: {type: constant-velocity, noise: 0.1}
sensors:
  radar: {type: range-bearing, sigma: {bearing: 3, range: 5}}
  lidar: {type: range-bearing, sigma: {bearing: 3, range: 3}}
  eo: {type: bearing, sigma: 8}
  ir: {type: bearing, sigma: 10}
prior: {type: first-measurement, speed: 3}
filter: {type: kalman}
association:
  confirm: 15
  coast: 12
  max_speed: 12  # no boat here is faster
  extent: 30     # the larger boat is this long, and gives several returns
  history: 100   # a track's estimates begin with the detections that confirmed it
  sensors:
    radar: {detection: 0.7, echoes: true}
    lidar: {detection: 0.5}
    # The cameras see something on nearly every bearing, so their detections tell nothing here.
    eo: {detection: 0}
    ir: {detection: 0}
