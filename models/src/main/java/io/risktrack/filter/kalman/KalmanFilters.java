package io.risktrack.filter.kalman;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Filter;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Tilt;
import io.risktrack.filter.kernel.InPlaceFilter;
import io.risktrack.motion.ConstantVelocity;
import org.jspecify.annotations.Nullable;

/** Makes the `kalman` filter, with a fixed-size kernel where one fits the model. */
public final class KalmanFilters {
  private KalmanFilters() {}

  /** The version that reads like the maths, for any model. */
  public static Filter plain(StateSpace space, @Nullable Constraint constraint) {
    return space.filter(new RiccatiEstimator(space, Approximation.TANGENT), constraint);
  }

  /** The fastest version for this model. It shares the plain one's layout. */
  public static Filter of(StateSpace space, @Nullable Constraint constraint) {
    Filter general = InPlaceFilter.kalman(plain(space, constraint), space, constraint);
    // Under the sensors' own weight, μSW is at most μ: a game with a lower μ cannot break down.
    boolean simple =
        space.risk().weight() == null && (constraint == null || constraint.mu() < Tilt.LIMIT);
    return simple && space.mode(0) instanceof ConstantVelocity motion
        ? new PlanarFilter(general, motion.density(), space.risk().theta(), constraint)
        : general;
  }
}
