package io.risktrack.filter.kernel;

import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Evidence;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Updater;
import io.risktrack.filter.WorstCaseCost;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.math.Gaussian;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A faster way to the same steps as a plain filter's, with the same stored numbers. It works on a
 * copy of the state. So if a step turns out to be unusual, as at a breakdown, the plain filter can
 * still take it.
 */
public abstract sealed class InPlaceFilter implements Filter permits InPlaceKalman, InPlaceImm {
  final GaussianKernel kernel;
  final Updater updater;
  final double theta;

  /** What the step has applied. */
  final Evidence evidence;

  /** The step's W: the evidence, unless the model gives a weight. */
  final Evidence weight;

  /** The step's estimate and its covariance. */
  final double[] own;

  /** The same as matrices, for those who ask. */
  final Supplier<Gaussian> unpacked;

  private final Filter plain;
  private final @Nullable WorstCaseCost game;

  InPlaceFilter(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    this.plain = plain;
    this.kernel = new GaussianKernel(space.dimension());
    this.updater = new Updater(kernel);
    this.theta = space.risk().theta();
    this.evidence = new Evidence(space.dimension());
    SimpleMatrix given = space.risk().weight();
    this.weight = given == null ? evidence : Evidence.of(given, space.dimension());
    this.own = kernel.newGaussian();
    this.game = constraint == null ? null : new WorstCaseCost(constraint, space, theta == 0);
    this.unpacked = () -> kernel.unpack(own);
  }

  /** The Riccati filter by tangents. */
  public static Filter kalman(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    return new InPlaceKalman(plain, space, constraint);
  }

  /** The Gaussian sum. */
  public static Filter imm(Filter plain, StateSpace space, @Nullable Constraint constraint) {
    return new InPlaceImm(plain, space, constraint);
  }

  /**
   * Fills the evidence and its own Gaussian, and notes the innovations and the risk in the
   * estimate.
   */
  abstract void estimate(double[] belief, Step step, Estimate estimate);

  abstract void store(FilterState state, double logRisk);

  @Override
  public final String layout() {
    return plain.layout();
  }

  @Override
  public final boolean start(FilterState state, Step step, long seed, Estimate estimate) {
    return plain.start(state, step, seed, estimate);
  }

  @Override
  public final void advance(FilterState state, Step step, Estimate estimate) {
    kernel.accept();
    estimate(state.belief(), step, estimate);
    if (kernel.isDeclined()) {
      estimate.reset(step.measurements().size());
      plain.advance(state, step, estimate);
      return;
    }
    store(state, estimate.logRisk());
    GaussianKernel.copy(own, estimate.mean());
    kernel.covariance(own, estimate.mean().length, estimate.fillCovariance());
    estimate.deferBelief(unpacked);
    if (game == null) {
      state.dropGame();
    } else {
      game.advance(state, step, evidence, weight, own, estimate);
    }
  }
}
