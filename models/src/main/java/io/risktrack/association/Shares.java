package io.risktrack.association;

import java.util.Arrays;
import java.util.List;

/**
 * How rows share columns, over all matchings and not just the cheapest: loopy belief propagation,
 * after Williams and Lau. It is exact where the pairs that are allowed form no cycle.
 */
final class Shares {
  private static final int ROUNDS = 10;

  /** By row and edge: the weight of the pair, against 1 for a column that is left free. */
  private final double[][] weights;

  /** The part of each weight that the other rows leave. */
  private final double[][] left;

  /** By column: the odds against its being free, plus 1. */
  private final double[] demand;

  /** A pair weighs scale × exp(−cost), and a row that takes nothing has its `idle` weight. */
  Shares(List<List<Assignment.Edge>> rows, double scale, double[] idle, int columns) {
    weights = new double[rows.size()][];
    Arrays.setAll(
        weights,
        row ->
            rows.get(row).stream()
                .mapToDouble(edge -> scale * StrictMath.exp(-edge.cost()))
                .toArray());
    left = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    double[][] bids = Arrays.stream(weights).map(double[]::clone).toArray(double[][]::new);
    demand = new double[columns];
    for (int round = 0; round < ROUNDS; round++) {
      Arrays.fill(demand, 1);
      for (int row = 0; row < bids.length; row++) {
        double total = total(row);
        for (int k = 0; k < bids[row].length; k++) {
          bids[row][k] = weights[row][k] / (idle[row] + Math.max(0, total - left[row][k]));
          demand[rows.get(row).get(k).column()] += bids[row][k];
        }
      }
      for (int row = 0; row < bids.length; row++) {
        for (int k = 0; k < bids[row].length; k++) {
          double rivals = demand[rows.get(row).get(k).column()] - bids[row][k];
          left[row][k] = weights[row][k] / Math.max(1, rivals);
        }
      }
    }
  }

  /** The odds that a row takes one of its edges are this to the row's idle weight. */
  double weight(int row, int edge) {
    return left[row][edge];
  }

  double total(int row) {
    double total = 0;
    for (double weight : left[row]) {
      total += weight;
    }
    return total;
  }

  /** The chance that no row takes a column. */
  double free(int column) {
    return 1 / demand[column];
  }
}
