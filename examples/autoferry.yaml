# The Autoferry recordings: a radar, a lidar and two cameras on a ferry, with labelled detections.
# Most of each sensor's error changes slowly, as it sees one end of a boat and then the other, so it
# is a bias and not noise. That is what makes the ellipses honest.
motion: {type: constant-velocity, noise: 0.1}
sensors:
  radar:
    type: range-bearing
    sigma: {bearing: 2.4, range: 3}
    bias: {sigma: {bearing: 4.5, range: 6}, time: 20}
    tails: 4
  lidar:
    type: range-bearing
    sigma: {bearing: 1.8, range: 1.8}
    bias: {sigma: {bearing: 3.5, range: 4}, time: 20}
    tails: 4
  eo: {type: bearing, sigma: 5, bias: {sigma: 10, time: 20}, tails: 4}
  ir: {type: bearing, sigma: 6, bias: {sigma: 12, time: 20}, tails: 4}
prior: {type: first-measurement, speed: 5}
filter: {type: kalman}
