package io.risktrack.filter.smooth;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Step;
import io.risktrack.math.NumericalFailure;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Estimates a run of steps from all of their measurements. It knows nothing of theta or the
 * constraint: both are about what to emit before the rest is known. It keeps nothing between calls.
 */
public interface Smoother {
  /**
   * What it makes of one step of a run.
   *
   * @param fill writes the step's estimate
   * @param anchor gives that of a run that goes on from this step
   * @param guess the state about which to start linearising this step, next time
   */
  record Smoothed(Consumer<Estimate> fill, Supplier<double[]> anchor, double[] guess) {}

  /**
   * The numbers that stand for all that came before a run, from the filter's estimate at its first
   * step.
   *
   * @param first whether the track started at that step
   */
  double[] anchor(Estimate estimate, boolean first);

  /** The state about which to start linearising a step, from the filter's estimate. */
  double[] guess(Estimate estimate);

  /**
   * Gives each step by its index. None may hold a measurement that the filter refused. Throws
   * {@link NumericalFailure}.
   */
  IntFunction<Smoothed> smooth(double[] anchor, List<Step> steps, List<double[]> guesses);

  /** The most steps that a run may have, for the sake of memory. */
  int mostSteps();
}
