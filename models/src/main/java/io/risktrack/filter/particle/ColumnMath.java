package io.risktrack.filter.particle;

import org.ejml.simple.SimpleMatrix;

/** Arithmetic on whole columns, in loops that the compiler vectorises. */
final class ColumnMath {
  private ColumnMath() {}

  /** target += factor × source. */
  static void add(double[] target, double factor, double[] source) {
    add(target, factor, source, 0, target.length);
  }

  static void add(double[] target, double factor, double[] source, int from, int to) {
    for (int i = from; factor != 0 && i < to; i++) {
      target[i] += factor * source[i];
    }
  }

  /** target += factor × (source − centre)². */
  static void addSquare(double[] target, double factor, double[] source, double centre) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * (source[i] - centre) * (source[i] - centre);
    }
  }

  /** target = factor × source + offset. */
  static void affine(
      double[] target, double factor, double[] source, double offset, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] = factor * source[i] + offset;
    }
  }

  static void affine(double[] target, double factor, double[] source, double offset) {
    affine(target, factor, source, offset, 0, target.length);
  }

  /** target = a × b. */
  static void product(double[] target, double[] a, double[] b, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] = a[i] * b[i];
    }
  }

  /** target = a row of a matrix times the sources. */
  static void combine(double[] target, SimpleMatrix matrix, int row, double[][] sources) {
    affine(target, matrix.get(row, 0), sources[0], 0);
    for (int j = 1; j < matrix.getNumCols(); j++) {
      add(target, matrix.get(row, j), sources[j]);
    }
  }
}
