package io.risktrack.association;

/**
 * A detection as a linear measurement whose errors are independent and of unit variance: residual =
 * rows × (state at that time − point) + noise.
 */
record LinearObservation(long time, double[] point, double[][] rows, double[] residual) {
  /** For one that fixes a place: the area, in m², that corresponds to one sigma of each value. */
  double resolution() {
    return 1
        / Math.sqrt(information(0, 0) * information(1, 1) - information(0, 1) * information(0, 1));
  }

  /** For one that fixes a place: the sum of that place's variances in x and y. */
  double variance() {
    double area = resolution();
    return (information(0, 0) + information(1, 1)) * area * area;
  }

  /** About x and y. A third value that gives the height spends a part of the others on it. */
  private double information(int i, int j) {
    return rows.length < 3
        ? product(i, j)
        : product(i, j) - product(i, 2) * product(2, j) / product(2, 2);
  }

  private double product(int i, int j) {
    double sum = 0;
    for (double[] row : rows) {
      sum += row[i] * row[j];
    }
    return sum;
  }
}
