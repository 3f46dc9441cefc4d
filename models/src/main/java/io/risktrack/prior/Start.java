package io.risktrack.prior;

import io.risktrack.math.Gaussian;
import io.risktrack.sensor.Measurement;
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
      return first.start(biases, step, bank);
    }
    Prior.Mixture mixture = (Prior.Mixture) prior;
    List<Gaussian> parts = mixture.parts().stream().map(part -> part.append(biases)).toList();
    return Optional.of(new Start(new Prior.Mixture(mixture.weights(), parts), Set.of()));
  }
}
