package io.risktrack.gaussian;

import io.risktrack.sensor.spatial.Axes;
import java.util.Arrays;

/** A measurement as linear rows with independent errors. It is filled again for each use. */
public final class Tangent {
  private final int dimension;
  private Row[] rows = {};
  private int size;
  private double widening;

  /**
   * value = Σ slope × component + an error of this variance. Only the terms that are not 0 are
   * kept, in pairs.
   */
  public static final class Row {
    final int[] columns;
    final double[] slopes;
    int terms;
    public double value;
    public double noise;

    private Row(int dimension) {
      columns = new int[2 * dimension + 2];
      slopes = new double[2 * dimension + 2];
    }

    /** The slope by one component. */
    public double slope(int column) {
      double sum = 0;
      for (int term = 0; term < terms; term++) {
        sum += columns[term] == column ? slopes[term] : 0;
      }
      return sum;
    }

    public double dot(double[] state) {
      double sum = slopes[0] * state[columns[0]] + slopes[1] * state[columns[1]];
      for (int term = 2; term < terms; term++) {
        sum += slopes[term] * state[columns[term]];
      }
      return sum;
    }
  }

  public Tangent(int dimension) {
    this.dimension = dimension;
  }

  public int size() {
    return size;
  }

  public Row row(int index) {
    return rows[index];
  }

  /** The factor by which an instrument's tails have multiplied the noise. */
  public double widening() {
    return widening;
  }

  void widen(double factor) {
    widening = factor;
  }

  public void clear() {
    size = 0;
    widening = 1;
  }

  /** Adds a row with a slope for each component, from its residual at a point. */
  public void add(double[] slopes, double residual, double[] point, double noise) {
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

  /** Makes the rows those of the state dt seconds earlier, if it has coasted since. */
  public void rewind(double dt, Axes axes) {
    for (int k = 0; k < size && dt != 0; k++) {
      Row row = rows[k];
      for (int axis = 0; axis < axes.dimensions(); axis++) {
        row.slopes[row.terms] = dt * row.slope(axes.position()[axis]);
        row.columns[row.terms++] = axes.velocity()[axis];
      }
      if (row.terms % 2 == 1) {
        row.slopes[row.terms++] = 0;
      }
    }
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
