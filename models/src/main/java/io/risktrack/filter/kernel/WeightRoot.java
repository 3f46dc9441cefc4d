package io.risktrack.filter.kernel;

import io.risktrack.filter.Evidence;
import io.risktrack.gaussian.Tangent;
import java.util.Arrays;

/**
 * The rows of a B with B′B equal to a step's weight W. There are never more rows than the state has
 * components.
 */
final class WeightRoot {
  private final Tangent rows;
  private final double[][] triangle;
  private final double[] next;
  private final double[] origin;

  WeightRoot(int dimension) {
    rows = new Tangent(dimension);
    triangle = new double[dimension][dimension];
    next = new double[dimension];
    origin = new double[dimension];
  }

  /**
   * Each row of the result is one of B times the root of its noise and widening. It is valid until
   * the next call.
   */
  Tangent of(Evidence weight) {
    if (weight.size() == 1 && weight.tangent(0).size() <= next.length) {
      return weight.tangent(0);
    }
    for (double[] row : triangle) {
      Arrays.fill(row, 0);
    }
    for (int i = 0; i < weight.size(); i++) {
      Tangent tangent = weight.tangent(i);
      for (int k = 0; k < tangent.size(); k++) {
        rotateIn(tangent.row(k), 1 / Math.sqrt(tangent.widening() * tangent.row(k).noise));
      }
    }
    rows.clear();
    for (int i = 0; i < triangle.length; i++) {
      if (triangle[i][i] != 0) {
        rows.add(triangle[i], 0, origin, 1);
      }
    }
    return rows;
  }

  /** Givens rotations fold one more row into the upper triangle. */
  private void rotateIn(Tangent.Row row, double scale) {
    Arrays.setAll(next, i -> scale * row.slope(i));
    for (int i = 0; i < next.length; i++) {
      double[] upper = triangle[i];
      double length = Math.sqrt(upper[i] * upper[i] + next[i] * next[i]);
      if (next[i] != 0 && length > 0) {
        double cos = upper[i] / length;
        double sin = next[i] / length;
        for (int j = i; j < next.length; j++) {
          double kept = cos * upper[j] + sin * next[j];
          next[j] = cos * next[j] - sin * upper[j];
          upper[j] = kept;
        }
      }
    }
  }
}
