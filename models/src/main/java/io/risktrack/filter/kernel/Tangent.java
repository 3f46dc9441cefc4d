package io.risktrack.filter.kernel;

import java.util.Arrays;

/** A measurement as linear rows with independent errors. It is filled again for each use. */
final class Tangent {
  private final int dimension;
  private Row[] rows = {};
  private int size;
  private double widening;

  /**
   * value = Σ slope × component + an error of this variance. Only the terms that are not 0 are
   * kept, in pairs.
   */
  static final class Row {
    final int[] columns;
    final double[] slopes;
    int terms;
    double value;
    double noise;

    private Row(int dimension) {
      columns = new int[dimension + 2];
      slopes = new double[dimension + 2];
    }

    double dot(double[] state) {
      double sum = slopes[0] * state[columns[0]] + slopes[1] * state[columns[1]];
      for (int term = 2; term < terms; term++) {
        sum += slopes[term] * state[columns[term]];
      }
      return sum;
    }
  }

  Tangent(int dimension) {
    this.dimension = dimension;
  }

  int size() {
    return size;
  }

  Row row(int index) {
    return rows[index];
  }

  /** The factor by which an instrument's tails have multiplied the noise. */
  double widening() {
    return widening;
  }

  void widen(double factor) {
    widening = factor;
  }

  void clear() {
    size = 0;
    widening = 1;
  }

  /** Adds a row with a slope for each component, from its residual at a point. */
  void add(double[] slopes, double residual, double[] point, double noise) {
    Row row = next(noise);
    int terms = 0;
    for (int i = 0; i < dimension; i++) {
      if (slopes[i] != 0) {
        row.columns[terms] = i;
        row.slopes[terms++] = slopes[i];
      }
    }
    while (terms == 0 || terms % 2 == 1) {
      row.slopes[terms++] = 0;
    }
    row.terms = terms;
    row.value = residual + row.dot(point);
  }

  /** Adds a row of two components. */
  void add(int first, double a, int second, double b, double value, double noise) {
    Row row = next(noise);
    row.columns[0] = first;
    row.columns[1] = second;
    row.slopes[0] = a;
    row.slopes[1] = b;
    row.terms = 2;
    row.value = value;
  }

  /** Adds a component with a slope of 1 to the last row. */
  void addBias(int component) {
    Row row = rows[size - 1];
    row.columns[row.terms] = component;
    row.slopes[row.terms++] = 1;
    row.slopes[row.terms++] = 0;
  }

  private Row next(double noise) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, size + 1);
      rows[size] = new Row(dimension);
    }
    rows[size].noise = noise;
    return rows[size++];
  }

  /** The squared residual that a state leaves, in units of the noise before any widening. */
  double misfit(double[] state) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      double residual = rows[k].value - rows[k].dot(state);
      sum += residual * residual / rows[k].noise;
    }
    return sum;
  }
}
