package io.risktrack.filter.chain;

import io.risktrack.math.LogWeights;
import io.risktrack.motion.MarkovChain;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.ejml.simple.SimpleMatrix;

/** Picks one of a chain's states, when taking j for a true i costs φ(i, j) = ½ |vᵢ − vⱼ|²_W. */
public interface StateSelector {
  /** The θ at which a choice's cost is its worst case: max over i of logs[i] + φ(i, j). */
  double WORST = Double.POSITIVE_INFINITY;

  static StateSelector of(MarkovChain chain, SimpleMatrix weight) {
    MarkovChain.Lattice lattice = chain.lattice();
    return lattice == null
        ? new ExhaustiveSelector(chain.values(), weight)
        : new LatticeSelector(lattice, weight.get(0));
  }

  /** φ(i, j) for each true i. */
  double[] losses(int choice);

  /** Whether each choice's worst case is at most 0. */
  boolean[] admissible(double[] game);

  /** The cheapest of the allowed choices by {@link #cost}; of equals, the first. */
  int cheapest(double[] logs, double theta, IntPredicate allowed);

  /**
   * The cost of a choice with these losses: (1/θ) log Σ exp(logs + θ losses), which at θ = 0 is the
   * mean loss. The logs are normalised, unless θ is {@link #WORST}.
   */
  static double cost(double[] logs, double theta, double[] losses) {
    double cost = theta == 0 ? 0 : Double.NEGATIVE_INFINITY;
    if (theta == WORST) {
      for (int i = 0; i < logs.length; i++) {
        cost = Math.max(cost, logs[i] + losses[i]);
      }
    } else if (theta == 0) {
      for (int i = 0; i < logs.length; i++) {
        cost += LogWeights.exp(logs[i]) * losses[i];
      }
    } else {
      double[] terms = new double[logs.length];
      Arrays.setAll(terms, i -> logs[i] + theta * losses[i]);
      cost = LogWeights.sum(terms) / theta;
    }
    return cost;
  }
}
