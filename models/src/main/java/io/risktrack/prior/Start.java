package io.risktrack.prior;

import io.risktrack.initiation.PlanarInitiator;
import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The belief with which a track starts.
 *
 * @param spent the indices of the first step's measurements that are already in the belief
 */
public record Start(Prior.Mixture belief, Set<Integer> spent) {
  /**
   * Applies a prior to a track's first step.
   *
   * @param biases the steady distribution of the components behind the target's own
   * @param bank whether a lone bearing may start the track, with a part for each band of range
   * @return empty if the step is not enough to start from
   */
  public static Optional<Start> of(
      Prior prior, Gaussian biases, List<Measurement> step, boolean bank) {
    if (prior instanceof FirstMeasurement first) {
      return new PlanarInitiator(Gaussian.aboutZero(first.spread()).append(biases))
          .start(step, bank, first.bandEdges())
          .map(belief -> evenly(belief.parts(), belief.spent()));
    }
    Prior.Mixture mixture = (Prior.Mixture) prior;
    List<Gaussian> parts = mixture.parts().stream().map(part -> part.append(biases)).toList();
    return Optional.of(new Start(new Prior.Mixture(mixture.weights(), parts), Set.of()));
  }

  /** A start from parts of equal weight. */
  public static Start evenly(List<Gaussian> parts, Set<Integer> spent) {
    double[] weights = new double[parts.size()];
    Arrays.fill(weights, 1.0 / parts.size());
    return new Start(new Prior.Mixture(weights, parts), spent);
  }
}
