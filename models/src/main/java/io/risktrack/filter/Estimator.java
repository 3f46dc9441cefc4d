package io.risktrack.filter;

import io.risktrack.math.Gaussian;
import io.risktrack.prior.Start;
import io.risktrack.sensor.Linearisation;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * A filter of a continuous state, without the constraint. {@link ContinuousFilter} adds that, from
 * what each pass tells of itself.
 */
public interface Estimator {
  /**
   * The outcome of one step.
   *
   * @param state the numbers to carry on
   * @param own the estimate and its covariance, biases included
   * @param evidence the measurements that were applied, as linear ones
   * @param weight the step's W
   */
  record Pass(double[] state, Gaussian own, List<Linearisation> evidence, SimpleMatrix weight) {}

  /** The outcome of a first step, and the belief that its evidence was applied to. */
  record First(Gaussian prior, Pass pass) {
    /**
     * For a pass made by {@link #around}. Where the prior came from the step's own measurements,
     * the game starts at the estimate: it has earned no slack yet to pay for starting anywhere
     * else.
     */
    public static First of(Start start, Pass pass) {
      return new First(start.spent().isEmpty() ? start.belief().moments() : pass.own(), pass);
    }
  }

  /** See {@link Filter#layout}. */
  String layout();

  /**
   * Whether the likelihoods among its innovations are the model's own, with no theta and no
   * sampling.
   */
  default boolean isNeutral() {
    return false;
  }

  /** Takes a first step, and notes its innovations and risk in the estimate. */
  Optional<First> start(Step step, long seed, Estimate estimate);

  /** Takes a later step, and notes its innovations and risk in the estimate. */
  Pass advance(double[] state, Step step, Estimate estimate);

  /**
   * A pass for a filter that has no linearisation of its own: its measurements are linearised at
   * its estimate.
   */
  static Pass around(double[] state, Gaussian own, Step step, Risk risk, Innovations innovations) {
    List<Linearisation> evidence = step.evidence(own, innovations);
    return new Pass(state, own, evidence, risk.weightFor(evidence, own.dimension()));
  }
}
