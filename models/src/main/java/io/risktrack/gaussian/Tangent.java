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
   * value = Σ slope × component + an error of this variance. Most rows have slopes only by the
   * first two components, x and y. Of the others, only those that are not 0 are kept, in pairs.
   */
  public static final class Row {
    public double value;
    public double noise;
    double first;
    double second;
    final int[] columns;
    final double[] slopes;
    int terms;

    private Row(int dimension) {
      columns = new int[dimension + 4];
      slopes = new double[dimension + 4];
    }

    public double slope(int column) {
      double sum = column == 0 ? first : column == 1 ? second : 0;
      for (int term = 0; term < terms; term++) {
        sum += columns[term] == column ? slopes[term] : 0;
      }
      return sum;
    }

    public double dot(double[] state) {
      double sum = first * state[0] + (second == 0 ? 0 : second * state[1]);
      for (int term = 0; term < terms; term++) {
        sum += slopes[term] * state[columns[term]];
      }
      return sum;
    }

    private void add(int column, double slope) {
      if (slope != 0) {
        columns[terms] = column;
        slopes[terms++] = slope;
        slopes[terms] = 0;
      }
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
    Row row = add(slopes[0], dimension > 1 ? slopes[1] : 0, 0, noise);
    for (int i = 2; i < dimension; i++) {
      row.add(i, slopes[i]);
    }
    row.value = residual + row.dot(point);
  }

  /** Adds a row with slopes by the first two components alone. */
  Row add(double first, double second, double value, double noise) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, size + 1);
      rows[size] = new Row(dimension);
    }
    Row row = rows[size++];
    row.first = first;
    row.second = second;
    row.terms = 0;
    row.value = value;
    row.noise = noise;
    return row;
  }

  /** Makes the rows those of the state dt seconds earlier, if it has coasted since. */
  public void rewind(double dt, Axes axes) {
    for (int k = 0; k < size && dt != 0; k++) {
      for (int axis = 0; axis < axes.dimensions(); axis++) {
        rows[k].add(axes.velocity()[axis], dt * rows[k].slope(axes.position()[axis]));
      }
    }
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
