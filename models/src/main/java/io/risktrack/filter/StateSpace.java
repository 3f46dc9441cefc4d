package io.risktrack.filter;

import io.risktrack.filter.start.Initiator;
import io.risktrack.motion.Extended;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.prior.Start;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the filters of a continuous state have in common.
 *
 * @param motion of the target's own components
 * @param biases the components that follow those in the state
 */
public record StateSpace(Switching motion, List<Extended.Drift> biases, Prior prior, Risk risk) {
  /** One mode of motion, and no biases. */
  public static StateSpace of(Motion motion, Prior prior, Risk risk) {
    return new StateSpace(Switching.only(motion), List.of(), prior, risk);
  }

  /** A mode's motion over the whole state. */
  public Motion mode(int index) {
    return Extended.of(motion.modes().get(index), biases);
  }

  public int dimension() {
    return motion.state().size() + biases.size();
  }

  /** See {@link Start#of}. */
  public Optional<Start> start(Step step, boolean bank) {
    if (prior instanceof FirstMeasurement && Initiator.isNeeded(motion.state(), step)) {
      return initiator().orElseThrow().start(step, bank);
    }
    return Start.of(prior, Extended.steady(biases), step.measurements(), bank);
  }

  /** Empty unless tracks start from their first measurements. */
  public Optional<Initiator> initiator() {
    Motion liveliest = motion.modes().get(motion.liveliest());
    return prior instanceof FirstMeasurement first
        ? Optional.of(new Initiator(first, liveliest, Extended.steady(biases)))
        : Optional.empty();
  }

  /** The estimator under a constraint, or under none. */
  public Filter filter(Estimator estimator, @Nullable Constraint constraint) {
    return new ContinuousFilter(estimator, this, constraint);
  }
}
