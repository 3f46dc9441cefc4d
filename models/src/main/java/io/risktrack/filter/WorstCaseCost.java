package io.risktrack.filter;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Propagator;
import io.risktrack.gaussian.Tangent;
import org.jspecify.annotations.Nullable;

/**
 * Dey and Marcus's game for a Gaussian model. Its recursion (g, S, J) follows the emitted
 * estimates, and the filter never sees it. Use one for each thread.
 *
 * <p>A calibrated constraint also tests whether the game, or one of the other {@link Alternatives},
 * predicts the measurements better than the model does. Whatever the test finds is withdrawn from
 * the step's credit, which can only raise the cost, so a cost of at most 0 still proves the bound.
 * The promise starts afresh after a violation, so the credit is then renewed.
 *
 * <p>The stored numbers are the Gaussian, the cost that is carried on, and the test's {@link
 * ShiryaevRoberts} statistic. Where the filter's own predictions are not the model's, as under a
 * theta, the modes of a neutral filter follow. Those of the alternatives come last.
 */
public final class WorstCaseCost {
  private static final String BREAKDOWN =
      "mu is too large for this step's uncertainty, so the worst-case cost starts again";

  /** Determinants are multiplied up to this, since a logarithm costs as much as an update. */
  private static final double WIDEST = 1e20;

  private final Constraint constraint;
  private final GaussianKernel kernel;
  private final Updater updater;
  private final Propagator motion;
  private final Evidence none;
  private final double[] minimax;
  private final double[] tilted;
  private final int statistic;
  private final int size;

  /** Null where the filter's own innovations give the model's likelihood. */
  private final @Nullable Modes neutral;

  /** Null unless the constraint is calibrated, and the state has a velocity. */
  private final @Nullable Alternatives alternatives;

  /** The game assumes the first mode of motion or, if it is calibrated, the liveliest. */
  public WorstCaseCost(Constraint constraint, StateSpace space, boolean isNeutral) {
    this.constraint = constraint;
    kernel = new GaussianKernel(space.dimension());
    updater = new Updater(kernel);
    motion =
        new Propagator(
            kernel, space.mode(constraint.calibrated() ? space.motion().liveliest() : 0));
    none = new Evidence(space.dimension());
    minimax = kernel.newGaussian();
    tilted = kernel.newGaussian();
    neutral = constraint.calibrated() && !isNeutral ? new Modes(kernel, updater, space, 1) : null;
    alternatives = constraint.calibrated() ? Alternatives.of(space, kernel, updater, motion) : null;
    statistic = minimax.length + 1;
    size =
        statistic
            + (constraint.calibrated() ? ShiryaevRoberts.SIZE : 0)
            + (neutral == null ? 0 : neutral.size())
            + (alternatives == null ? 0 : alternatives.size());
  }

  /** Takes a first step, whose evidence is applied to a prior. See {@link #advance}. */
  void start(
      FilterState state,
      double[] prior,
      Evidence evidence,
      Evidence weight,
      double[] own,
      Estimate estimate) {
    double[] stored = new double[size];
    state.setGame(stored);
    GaussianKernel.copy(prior, minimax);
    double cost = constraint.initialCost();
    for (int i = 0; i < evidence.size(); i++) {
      cost -= updater.apply(minimax, evidence.tangent(i)) / (2 * constraint.mu());
    }
    if (constraint.calibrated()) {
      System.arraycopy(ShiryaevRoberts.start(), 0, stored, statistic, ShiryaevRoberts.SIZE);
    }
    if (neutral != null) {
      neutral.start(own);
      neutral.store(stored, statistic + ShiryaevRoberts.SIZE);
    }
    if (alternatives != null) {
      alternatives.start(stored, size - alternatives.size(), own);
    }
    settle(
        stored,
        cost,
        Double.NEGATIVE_INFINITY,
        constraint.calibrated() ? evidence : weight,
        own,
        estimate);
  }

  /**
   * Gives the estimate its verdict, and another mean if it is overridden.
   *
   * @param weight the step's W, which a calibrated game replaces with the evidence's
   * @param own the filter's own estimate, and its covariance
   */
  public void advance(
      FilterState state,
      Step step,
      Evidence evidence,
      Evidence weight,
      double[] own,
      Estimate estimate) {
    double[] stored = state.game();
    if (stored.length == 0 || (constraint.calibrated() && stored.length != size)) {
      start(state, own, none, weight, own, estimate);
      return;
    }
    GaussianKernel.copy(stored, minimax);
    motion.predict(minimax, step.dt());
    double carried = stored[minimax.length];
    double cost = carried;
    double feared = 0;
    double spread = 1;
    for (int i = 0; i < evidence.size(); i++) {
      Tangent tangent = evidence.tangent(i);
      cost -= updater.apply(minimax, tangent) / (2 * constraint.mu());
      if (constraint.calibrated()) {
        feared += evidence.instrument(i).logDensity(updater.distance(), tangent.size());
        spread *= updater.determinant();
        if (!(spread < WIDEST && spread > 1 / WIDEST)) {
          feared -= StrictMath.log(spread) / 2;
          spread = 1;
        }
      }
    }
    double alarm = Double.NEGATIVE_INFINITY;
    if (constraint.calibrated()) {

      boolean alarmed = stored[statistic] > constraint.credit();
      alarm =
          test(stored, step, evidence, feared - expected(stored, step, evidence, estimate), spread);

      cost += alarmed && alarm <= 0 ? constraint.initialCost() - carried : 0;

    } else if (stored.length != size) {
      state.setGame(new double[size]);
    }
    settle(state.game(), cost, alarm, constraint.calibrated() ? evidence : weight, own, estimate);
  }

  /** Adds a step to the statistic, and returns by how much that is over its threshold. */
  private double test(double[] stored, Step step, Evidence evidence, double ofGame, double spread) {
    if (alternatives == null) {
      return ShiryaevRoberts.update(
          stored, statistic, ofGame - StrictMath.log(spread) / 2, constraint.credit());
    }
    double odds = ShiryaevRoberts.odds(stored, statistic);
    double game = Alternatives.ratio(ofGame) / Math.sqrt(spread);
    double ratio =
        alternatives.weigh(stored, size - alternatives.size(), step.dt(), evidence, game, 1 / odds);
    return ShiryaevRoberts.multiply(
        stored, statistic, odds * (Double.isFinite(ratio) ? ratio : 1), constraint.credit());
  }

  /** The log likelihood of the evidence under the model. */
  private double expected(double[] stored, Step step, Evidence evidence, Estimate estimate) {
    if (neutral == null) {
      return estimate.innovations().logLikelihood(step);
    }
    neutral.predict(stored, statistic + ShiryaevRoberts.SIZE, step.dt());
    double logLikelihood = neutral.apply(evidence);
    neutral.store(stored, statistic + ShiryaevRoberts.SIZE);
    return logLikelihood;
  }

  private void settle(
      double[] stored,
      double carried,
      double alarm,
      Evidence weight,
      double[] own,
      Estimate estimate) {
    double cost = carried;
    double excess = tilt(weight, own);
    if (kernel.isDeclined()) {
      estimate.setBreakdown(BREAKDOWN);
      GaussianKernel.copy(own, minimax);
      cost = constraint.initialCost();
      excess = tilt(weight, own);
    }
    if (kernel.isDeclined()) {
      estimate.setVerdict(Verdict.INFEASIBLE, Double.NaN, Double.NaN);
      System.arraycopy(own, 0, stored, 0, own.length);
      stored[own.length] = 0;
      return;
    }
    double withdrawn = Math.max(0, alarm - cost - excess);
    double share = judge(cost + withdrawn, excess, estimate);
    System.arraycopy(tilted, 0, stored, 0, tilted.length);
    // The tilt moves the mean in proportion to how far the emitted estimate is from it.
    for (int i = 0; share != 1 && i < kernel.dimension(); i++) {
      stored[i] = minimax[i] + share * (tilted[i] - minimax[i]);
      if (i < estimate.mean().length) {
        estimate.mean()[i] = minimax[i] + share * (own[i] - minimax[i]);
      }
    }
    boolean renewed = constraint.calibrated() && alarm <= 0 && estimate.ownCost() > 0;
    stored[tilted.length] =
        renewed
            ? constraint.initialCost()
            : constraint.carried(estimate.worstCaseCost() - withdrawn);
  }

  private double tilt(Evidence weight, double[] own) {
    kernel.accept();
    return updater.tilt(minimax, tilted, weight, constraint.mu(), own) / constraint.mu();
  }

  /**
   * Gives the estimate its verdict.
   *
   * @param cost the worst-case cost of the minimax estimate g
   * @param excess what the filter's own estimate m costs beyond that
   * @return how far to go from g toward m for the estimate to emit
   */
  private double judge(double cost, double excess, Estimate estimate) {
    double own = cost + excess;
    if (constraint.mode() == Constraint.Mode.MINIMAX) {
      estimate.setVerdict(Verdict.MET, cost, own);
      return 0;
    }
    if (own <= 0 || constraint.mode() == Constraint.Mode.WATCH) {
      estimate.setVerdict(own <= 0 ? Verdict.MET : Verdict.VIOLATED, own, own);
      return 1;
    }
    estimate.setVerdict(Verdict.OVERRIDDEN, 0, own);
    return cost < 0 ? Math.sqrt(-cost / excess) : 0;
  }
}
