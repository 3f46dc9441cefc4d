# The Autoferry recordings as raw detections, most of which are shore, moorings and sea clutter.
motion: {type: constant-velocity, noise: 0.1}
sensors:
  radar: {type: range-bearing, sigma: {bearing: 3, range: 5}}
  lidar: {type: range-bearing, sigma: {bearing: 3, range: 3}}
  eo: {type: bearing, sigma: 8}
  ir: {type: bearing, sigma: 10}
prior: {type: first-measurement, speed: 2}
filter: {type: kalman}
association:
  gate: 3
  confirm: 15
  coast: 12
  max_speed: 5  # distant echoes make chains that move much faster than harbour boats
  extent: 20    # the lidar sees a large boat as several returns; more would merge boats side by side
  history: 20   # a track's estimates begin with the detections that confirmed it
  sensors:
    radar: {detection: 0.6}
    lidar: {detection: 0.3}
    # The cameras see something on nearly every bearing, so their detections tell nothing here.
    eo: {detection: 0}
    ir: {detection: 0}
