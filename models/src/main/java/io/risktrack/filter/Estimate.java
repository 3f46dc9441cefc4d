package io.risktrack.filter;

import io.risktrack.gaussian.Component;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * What a filter makes of one step. It is filled in place, so that a step need allocate nothing:
 * copy what must outlive the next step. A number that does not apply is NaN.
 */
public final class Estimate {
  private static final double[] NOTHING = {};

  private final double[] mean;
  private final double[] covariance;
  private final Innovations innovations = new Innovations();
  private boolean hasCovariance;
  private boolean first;
  private double theta;
  private double logRisk;
  private double worstCaseCost;
  private double ownCost;

  private @Nullable Verdict verdict;
  private @Nullable String breakdown;
  private @Nullable Supplier<Gaussian> belief;
  private @Nullable Supplier<List<Component>> mixture;
  private int cell;
  private double[] probabilities = NOTHING;

  public Estimate(int dimension) {
    mean = new double[dimension];
    covariance = new double[dimension * dimension];
    reset(0);
  }

  /** Makes this ready for a step with this many measurements. */
  public void reset(int measurements) {
    innovations.reset(measurements);
    first = false;
    hasCovariance = false;
    theta = 0;
    logRisk = Double.NaN;
    worstCaseCost = Double.NaN;
    ownCost = Double.NaN;

    verdict = null;
    breakdown = null;
    belief = null;
    mixture = null;
    cell = -1;
    probabilities = NOTHING;
  }

  /** The emitted state, to read or to fill. */
  public double[] mean() {
    return mean;
  }

  /** Whether the track started, or started again, at this step. */
  public boolean isFirst() {
    return first;
  }

  public void setFirst() {
    first = true;
  }

  public boolean hasCovariance() {
    return hasCovariance;
  }

  /** The filter's covariance, row by row. */
  public double[] covariance() {
    return covariance;
  }

  /** The array of {@link #covariance()}, for a filter that is about to fill it. */
  public double[] fillCovariance() {
    hasCovariance = true;
    return covariance;
  }

  /** Takes the target's own components of a belief. */
  public void setBelief(Gaussian belief) {
    this.belief = () -> belief;
    setMean(belief.mean());
    double[] elements = fillCovariance();
    for (int i = 0; i < elements.length; i++) {
      elements[i] = belief.covariance().get(i / mean.length, i % mean.length);
    }
  }

  /**
   * For a filter that fills the mean and covariance itself, and makes its whole belief only when
   * asked.
   */
  public void deferBelief(Supplier<Gaussian> whole) {
    belief = whole;
  }

  /**
   * The filter's own belief with its sensors' biases, if it gave one, or else the emitted state.
   */
  public Gaussian belief() {
    return belief != null
        ? belief.get()
        : new Gaussian(
            Matrices.column(mean), new SimpleMatrix(mean.length, mean.length, true, covariance));
  }

  /** For a filter whose belief has more shape than one Gaussian. */
  public void deferMixture(Supplier<List<Component>> parts) {
    mixture = parts;
  }

  /** The filter's belief in its full shape. A particle is a component with no spread. */
  public List<Component> mixture() {
    return mixture != null ? mixture.get() : List.of(new Component(0, belief()));
  }

  public void setMean(SimpleMatrix state) {
    Arrays.setAll(mean, state::get);
  }

  /** The θ used at this step: 0 if the model's broke down. */
  public double theta() {
    return theta;
  }

  /** The logarithm of the track's expected exponential cost so far. */
  public double logRisk() {
    return logRisk;
  }

  public void setRisk(double theta, double logRisk) {
    this.theta = theta;
    this.logRisk = logRisk;
  }

  public @Nullable Verdict verdict() {
    return verdict;
  }

  /** The worst-case cost of the emitted estimate. */
  public double worstCaseCost() {
    return worstCaseCost;
  }

  /** The worst-case cost that the filter's own estimate has, or would have had. */
  public double ownCost() {
    return ownCost;
  }

  public void setVerdict(Verdict verdict, double worstCaseCost, double ownCost) {
    this.verdict = verdict;
    this.worstCaseCost = worstCaseCost;
    this.ownCost = ownCost;
  }

  /** Why this step broke down, if it did. */
  public @Nullable String breakdown() {
    return breakdown;
  }

  public void setBreakdown(String cause) {
    breakdown = cause;
  }

  /** The index of a chain's emitted state, or −1. */
  public int cell() {
    return cell;
  }

  /** The probability of each state of a chain; otherwise empty. */
  public double[] probabilities() {
    return probabilities;
  }

  public void setCell(int cell, double[] probabilities) {
    this.cell = cell;
    this.probabilities = probabilities;
  }

  public Innovations innovations() {
    return innovations;
  }

  /** Whether every number that applies is finite, and no variance negative. */
  public boolean isSound() {
    boolean sound = !Double.isInfinite(logRisk) && !Double.isInfinite(worstCaseCost);
    for (int i = 0; i < mean.length; i++) {
      sound &=
          Double.isFinite(mean[i]) && (!hasCovariance || covariance[i * (mean.length + 1)] >= 0);
    }
    for (int i = 0; hasCovariance && i < covariance.length; i++) {
      sound &= Double.isFinite(covariance[i]);
    }
    return sound
        && (verdict == null
            || verdict == Verdict.INFEASIBLE
            || Double.isFinite(worstCaseCost + ownCost));
  }

  /**
   * Takes all of another estimate of the same state, but for its innovations and its filter's
   * belief.
   */
  public void set(Estimate other) {
    System.arraycopy(other.mean, 0, mean, 0, mean.length);
    System.arraycopy(other.covariance, 0, covariance, 0, covariance.length);
    hasCovariance = other.hasCovariance;
    theta = other.theta;
    logRisk = other.logRisk;
    worstCaseCost = other.worstCaseCost;
    ownCost = other.ownCost;

    verdict = other.verdict;
    breakdown = other.breakdown;
    belief = null;
    mixture = null;
    cell = other.cell;
    probabilities = other.probabilities;
  }

  /**
   * Adds a square matrix, row by row, to the covariance of some components. An empty one adds
   * nothing.
   */
  public void widen(double[] extra, int[] components) {
    int size = (int) Math.round(Math.sqrt(extra.length));
    for (int i = 0; hasCovariance && size <= components.length && i < extra.length; i++) {
      covariance[components[i / size] * mean.length + components[i % size]] += extra[i];
    }
  }
}
