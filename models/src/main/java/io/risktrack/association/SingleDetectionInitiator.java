package io.risktrack.association;

import java.util.Arrays;
import java.util.List;

/** Starts a tentative track from one detection that fixes a position. */
final class SingleDetectionInitiator {
  /** Before its detection, a position's variance is this many times that of the detection. */
  private static final double DIFFUSE = 1e6;

  private SingleDetectionInitiator() {}

  /**
   * Starts the track, unless another probably explains the detection.
   *
   * @param free the probability that no track explains it
   * @param taken whether another track will pass it on, so that this one must not
   */
  static <T> void start(
      TileStep<T> step, SensorModel model, Detection<T> detection, double free, boolean taken) {
    if (free < AssociationProbabilities.UNEXPLAINED) {
      return;
    }
    double[] position = model.locate(detection);
    LinearObservation fix =
        model.tangent(Arrays.copyOf(position, 2 * position.length), detection.at()).of(detection);
    double variance = position.length == 1 ? model.sigma(0) * model.sigma(0) : fix.variance();
    KinematicGaussian belief =
        KinematicGaussian.at(
            position, DIFFUSE * variance, step.options.speed() * step.options.speed());
    if (belief.update(fix, 0, Double.MAX_VALUE) > 0) {
      step.startTrack(
          belief, detection.time(), StrictMath.log(free), taken ? List.of() : List.of(detection));
    }
  }
}
