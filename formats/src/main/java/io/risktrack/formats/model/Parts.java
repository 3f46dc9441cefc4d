package io.risktrack.formats.model;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import io.risktrack.prior.Prior;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a model's filter is made of.
 *
 * @param file the whole model file, for errors that name a line
 * @param prior null for a Gaussian process, which is its own
 */
public record Parts(
    Setting file,
    Dynamics dynamics,
    Stations stations,
    @Nullable Prior prior,
    Risk risk,
    @Nullable Constraint constraint) {
  /** The parts as the filters of a continuous state take them. Empty for other kinds of motion. */
  public Optional<StateSpace> space() {
    Switching modes =
        dynamics instanceof Motion motion
            ? Switching.only(motion)
            : dynamics instanceof Switching switching ? switching : null;
    return modes == null || prior == null
        ? Optional.empty()
        : Optional.of(new StateSpace(modes, stations.biases(), prior, risk));
  }
}
