package io.risktrack.filter.kernel;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.ContinuousFilter;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.ShiryaevRoberts;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Propagator;
import io.risktrack.gaussian.Tangent;
import org.jspecify.annotations.Nullable;

/**
 * The game and the manoeuvre test of {@link ContinuousFilter}, in place and with the same stored
 * numbers.
 */
final class WorstCaseCost {
  private final Constraint constraint;
  private final Updater updater;
  private final Propagator motion;

  /** Null where the filter's own innovations give the model's likelihood. */
  private final @Nullable Modes neutral;

  private final double[] g;
  private final double[] minimax;
  private final double[] statistic = new double[ShiryaevRoberts.SIZE];
  private double carried;

  WorstCaseCost(Constraint constraint, GaussianKernel kernel, Updater updater, StateSpace space) {
    this.constraint = constraint;
    this.updater = updater;
    this.motion = new Propagator(kernel, ContinuousFilter.gameMotion(space, constraint));
    this.neutral =
        constraint.calibrated() && space.risk().theta() != 0
            ? new Modes(kernel, updater, space, 1)
            : null;
    this.g = kernel.newGaussian();
    this.minimax = new double[kernel.dimension()];
  }

  /** How many numbers it stores. */
  int size() {
    return g.length
        + 1
        + (constraint.calibrated() ? statistic.length : 0)
        + (neutral == null ? 0 : neutral.size());
  }

  /**
   * Gives the estimate its verdict, and another mean if it is overridden.
   *
   * @param weight the step's W, which a calibrated game replaces with the evidence's
   * @param own the filter's own estimate
   */
  void play(
      double[] stored,
      Step step,
      Evidence evidence,
      Evidence weight,
      double[] own,
      Estimate estimate) {
    GaussianKernel.copy(stored, g);
    motion.predict(g, step.dt());
    double mu = constraint.mu();
    double cost = stored[g.length];
    double feared = 0;
    for (int i = 0; i < evidence.size(); i++) {
      Tangent tangent = evidence.tangent(i);
      cost -= updater.apply(g, tangent) / (2 * mu);
      if (constraint.calibrated()) {
        feared +=
            evidence.instrument(i).logDensity(updater.distance(), tangent.size())
                - StrictMath.log(updater.determinant()) / 2;
      }
    }
    double alarm =
        constraint.calibrated()
            ? test(stored, feared - expected(stored, step, evidence, estimate.innovations()))
            : ContinuousFilter.NO_ALARM;
    GaussianKernel.copy(g, minimax);
    double excess = updater.tilt(g, constraint.calibrated() ? evidence : weight, mu, own) / mu;
    double withdrawn = Math.max(0, alarm - cost - excess);
    double share = ContinuousFilter.judge(constraint, cost + withdrawn, excess, estimate);
    // The tilt moves the mean in proportion to how far the emitted estimate is from it.
    for (int i = 0; share != 1 && i < minimax.length; i++) {
      g[i] = minimax[i] + share * (g[i] - minimax[i]);
      if (i < estimate.mean().length) {
        estimate.mean()[i] = minimax[i] + share * (own[i] - minimax[i]);
      }
    }
    carried = constraint.carried(estimate.worstCaseCost() - withdrawn);
  }

  /** The log likelihood of the evidence under the model. */
  private double expected(double[] stored, Step step, Evidence evidence, Innovations innovations) {
    if (neutral != null) {
      neutral.predict(stored, g.length + 1 + statistic.length, step.dt());
      return neutral.apply(evidence);
    }
    return innovations.logLikelihood(step);
  }

  private double test(double[] stored, double logRatio) {
    System.arraycopy(stored, g.length + 1, statistic, 0, statistic.length);
    return ShiryaevRoberts.update(statistic, 0, logRatio, constraint.credit());
  }

  void store(double[] stored) {
    System.arraycopy(g, 0, stored, 0, g.length);
    stored[g.length] = carried;
    if (constraint.calibrated()) {
      System.arraycopy(statistic, 0, stored, g.length + 1, statistic.length);
    }
    if (neutral != null) {
      neutral.store(stored, g.length + 1 + statistic.length);
    }
  }
}
