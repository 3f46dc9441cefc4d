package io.risktrack.filter.kalman;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Filter;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.kernel.InPlaceFilter;
import org.jspecify.annotations.Nullable;

/** Makes the `kalman` filter. */
public final class KalmanFilters {
  private KalmanFilters() {}

  /** The version that reads like the maths, for any model. */
  public static Filter plain(StateSpace space, @Nullable Constraint constraint) {
    return space.filter(new RiccatiEstimator(space, Approximation.TANGENT), constraint);
  }

  /** The fastest version for this model. It shares the plain one's layout. */
  public static Filter of(StateSpace space, @Nullable Constraint constraint) {
    return InPlaceFilter.kalman(plain(space, constraint), space, constraint);
  }
}
