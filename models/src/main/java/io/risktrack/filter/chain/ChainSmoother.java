package io.risktrack.filter.chain;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Step;
import io.risktrack.filter.smooth.Smoother;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;

/**
 * The forward–backward smoother. It emits the likeliest state or, on a grid or ring, the one
 * nearest the mean. An anchor is the log probabilities at a run's first step, or empty for a
 * track's very first.
 */
public final class ChainSmoother implements Smoother {
  /** The most probabilities that a run may hold. */
  private static final int MOST_NUMBERS = 10_000_000;

  private final MarkovChain chain;
  private final ChainFilter neutral;

  public ChainSmoother(MarkovChain chain, Prior.Probabilities prior) {
    this.chain = chain;
    this.neutral = new ChainFilter(chain, prior, Risk.NEUTRAL, null);
  }

  @Override
  public int mostSteps() {
    return Math.min(50_000, MOST_NUMBERS / chain.size());
  }

  @Override
  public double[] anchor(Estimate estimate, boolean first) {
    return first
        ? new double[0]
        : Arrays.stream(estimate.probabilities()).map(StrictMath::log).toArray();
  }

  @Override
  public double[] guess(Estimate estimate) {
    return new double[0];
  }

  @Override
  public IntFunction<Smoothed> smooth(double[] anchor, List<Step> steps, List<double[]> guesses) {
    int last = steps.size() - 1;
    double[][] forward = new double[last + 1][];
    forward[0] = anchor.length > 0 ? anchor : weigh(neutral.logPrior(), steps.get(0));
    for (int k = 1; k <= last; k++) {
      forward[k] = weigh(neutral.predict(forward[k - 1], steps.get(k).dt()), steps.get(k));
    }
    double[][] probabilities = new double[last + 1][];
    double[] backward = new double[chain.size()];
    for (int k = last; k >= 0; k--) {
      double[] both = forward[k].clone();
      for (int i = 0; i < both.length; i++) {
        both[i] += backward[i];
      }
      probabilities[k] = LogWeights.weights(both);
      backward = weigh(backward, steps.get(k));
      for (long left = k > 0 ? neutral.transitions(steps.get(k).dt()) : 0; left > 0; left--) {
        backward = stepBack(backward);
      }
    }
    return k ->
        new Smoothed(
            estimate -> fill(estimate, probabilities[k]), () -> forward[k], guesses.get(k));
  }

  private void fill(Estimate estimate, double[] probabilities) {
    int cell =
        chain.lattice() == null
            ? LogWeights.indexOfMax(probabilities)
            : StateSelector.of(chain, SimpleMatrix.identity(1))
                .cheapest(
                    Arrays.stream(probabilities).map(StrictMath::log).toArray(), 0, any -> true);
    estimate.setCell(cell, probabilities);
    estimate.setMean(Matrices.column(chain.values()[cell]));
  }

  /** Adds a step's log likelihoods, in a new array that is normalised. */
  private double[] weigh(double[] logs, Step step) {
    double[] weighed = logs.clone();
    for (Measurement measurement : step.measurements()) {
      StateResiduals fit = new StateResiduals(chain, measurement);
      Arrays.setAll(weighed, i -> weighed[i] + fit.logLikelihood(i));
    }
    ChainFilter.normalise(weighed);
    return weighed;
  }

  private double[] stepBack(double[] later) {
    double[] earlier = new double[later.length];
    Arrays.fill(earlier, Double.NEGATIVE_INFINITY);
    for (int to = 0; to < later.length; to++) {
      MarkovChain.Arrivals arrivals = chain.arrivals().get(to);
      for (int k = 0; later[to] > Double.NEGATIVE_INFINITY && k < arrivals.sources().length; k++) {
        earlier[arrivals.sources()[k]] =
            LogWeights.sum(earlier[arrivals.sources()[k]], arrivals.logChances()[k] + later[to]);
      }
    }
    return earlier;
  }
}
