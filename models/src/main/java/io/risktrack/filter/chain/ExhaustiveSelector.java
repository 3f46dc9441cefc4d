package io.risktrack.filter.chain;

import io.risktrack.math.NumericalFailure;
import java.util.function.IntPredicate;
import org.ejml.simple.SimpleMatrix;

/** Tries every choice: N² a step, for values in any arrangement. */
record ExhaustiveSelector(double[][] values, SimpleMatrix weight) implements StateSelector {
  @Override
  public double[] losses(int choice) {
    double[] chosen = values[choice];
    double[] losses = new double[values.length];
    for (int a = 0; a < chosen.length; a++) {
      for (int b = 0; b < chosen.length; b++) {
        double half = weight.get(a, b) / 2;
        for (int i = 0; i < values.length; i++) {
          losses[i] += half * (values[i][a] - chosen[a]) * (values[i][b] - chosen[b]);
        }
      }
    }
    return losses;
  }

  @Override
  public boolean[] admissible(double[] game) {
    boolean[] admissible = new boolean[values.length];
    for (int j = 0; j < values.length; j++) {
      admissible[j] = StateSelector.cost(game, WORST, losses(j)) <= 0;
    }
    return admissible;
  }

  @Override
  public int cheapest(double[] logs, double theta, IntPredicate allowed) {
    int best = -1;
    double lowest = Double.POSITIVE_INFINITY;
    for (int j = 0; j < values.length; j++) {
      double cost =
          allowed.test(j) ? StateSelector.cost(logs, theta, losses(j)) : Double.POSITIVE_INFINITY;
      if (cost < lowest) {
        lowest = cost;
        best = j;
      }
    }
    if (best < 0) {
      throw new NumericalFailure("no state has a finite cost");
    }
    return best;
  }
}
