package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.sensor.Instrument;

/**
 * The arithmetic of Gaussians of one size, in place. A Gaussian is an array as {@link Packer} lays
 * it out: the mean, then the covariance's upper triangle row by row.
 *
 * <p>A measurement is applied one independent row at a time, so nothing is inverted. The cost of an
 * estimate's error is the same operation with a negative noise. Use one kernel for each thread.
 */
public final class GaussianKernel {
  /**
   * A row that divides a variance by more than this is applied in Joseph's form, which stays
   * positive however precise the sensor.
   */
  private static final double SHARPEST = 1e6;

  private final int dimension;

  /** Where each element of the covariance is in a Gaussian. */
  private final int[][] element;

  private final double[] vector;
  private final double[] correction;
  private final double[] before;
  private double determinant;
  private boolean declined;

  public GaussianKernel(int dimension) {
    this.dimension = dimension;
    this.vector = new double[dimension];
    this.correction = new double[dimension];
    this.before = newGaussian();
    this.element = new int[dimension][dimension];
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j < dimension; j++) {
        element[i][j] = index(dimension, i, j);
      }
    }
  }

  /** Where an element of the covariance is, in a Gaussian with so many components. */
  public static int index(int dimension, int row, int column) {
    int upper = Math.min(row, column);
    return dimension + upper * (2 * dimension - upper - 1) / 2 + Math.max(row, column);
  }

  public int dimension() {
    return dimension;
  }

  /** How many numbers a Gaussian takes. */
  public int size() {
    return dimension * (dimension + 3) / 2;
  }

  public double[] newGaussian() {
    return new double[size()];
  }

  /** Says that the step in hand is one for the plain filter. */
  public void decline() {
    declined = true;
  }

  /** Begins a step. */
  public void accept() {
    declined = false;
  }

  public boolean isDeclined() {
    return declined;
  }

  /** Adds a multiple of one component to an earlier one, as a velocity adds to a position. */
  void shear(double[] g, int to, int from, double factor) {
    int[] target = element[to];
    int[] source = element[from];
    g[to] += factor * g[from];
    for (int i = 0; i < target.length; i++) {
      g[target[i]] += factor * g[source[i]];
    }
    g[target[to]] += factor * g[target[from]];
  }

  /** Multiplies one component. */
  void scale(double[] g, int component, double factor) {
    g[component] *= factor;
    for (int index : element[component]) {
      g[index] *= factor;
    }
    g[element[component][component]] *= factor;
  }

  void addCovariance(double[] g, int row, int column, double amount) {
    g[element[row][column]] += amount;
  }

  /**
   * Sets a Gaussian to the moments of so many parts, which lie in two arrays from two indices on.
   *
   * @return the sum of their weights
   */
  public double merge(
      double[][] parts, int first, double[] weights, int firstWeight, int count, double[] into) {
    double total = weights[firstWeight];
    if (count == 1) {
      copy(parts[first], into);
    }
    for (int i = 1; i < count; i++) {
      double weight = weights[firstWeight + i];
      total += weight;
      blend(into, i == 1 ? parts[first] : into, parts[first + i], total == 0 ? 0 : weight / total);
    }
    return total;
  }

  /**
   * Sets a Gaussian to the moments of a mixture of two, in which the second has this share. It may
   * be the first.
   */
  public void blend(double[] into, double[] first, double[] second, double share) {
    double[] apart = vector;
    double rest = 1 - share;
    for (int i = 0; i < apart.length; i++) {
      apart[i] = second[i] - first[i];
      into[i] = first[i] + share * apart[i];
    }
    int i = 0;
    int j = 0;
    double spread = share * rest * apart[0];
    for (int k = dimension; ; k++) {
      into[k] = rest * first[k] + share * second[k] + spread * apart[j];
      if (++j == dimension) {
        j = ++i;
        if (i == dimension) {
          return;
        }
        spread = share * rest * apart[i];
      }
    }
  }

  /**
   * Applies a measurement under an instrument's tails, as {@link Update#withTails} does, and leaves
   * their widening in the tangent. The result and the determinant are those of the stated noise.
   */
  public double update(double[] g, Tangent tangent, Instrument instrument) {
    tangent.widen(1);
    if (!instrument.hasTails()) {
      return update(g, tangent, 1);
    }
    copy(g, before);
    double distance = update(g, tangent, 1);
    double stated = determinant;
    for (int round = 0; round < Update.TAIL_ROUNDS; round++) {
      double widening =
          instrument.widening(round == 0 ? distance : tangent.misfit(g), tangent.size());
      if (widening == tangent.widening()) {
        break;
      }
      tangent.widen(widening);
      copy(before, g);
      update(g, tangent, widening);
    }
    determinant = stated;
    return distance;
  }

  /**
   * Applies a measurement whose noise is multiplied by a factor.
   *
   * @return the squared Mahalanobis distance of the innovation
   */
  public double update(double[] g, Tangent tangent, double widening) {
    double distance = 0;
    double product = 1;
    for (int k = 0; k < tangent.size(); k++) {
      Tangent.Row row = tangent.row(k);
      double noise = widening * row.noise;
      double innovation = row.value - row.dot(g);
      double variance = row.dot(cross(g, row)) + noise;
      declined |= !(variance > 0);
      distance +=
          variance < SHARPEST * noise
              ? absorb(g, innovation, variance)
              : absorbSharp(g, row, innovation, variance, noise);
      product *= variance;
    }
    determinant = product;
    return distance;
  }

  /**
   * Weights a Gaussian by exp(θ/2 |x − x̂|²_W), where W is a tangent's H′R⁻¹H.
   *
   * @return ½ (m − x̂)′T(m − x̂)
   */
  public double tilt(double[] g, Tangent tangent, double theta, double[] estimate) {
    double distance = 0;
    double product = 1;
    for (int k = 0; k < tangent.size(); k++) {
      Tangent.Row row = tangent.row(k);
      double weight = theta / (tangent.widening() * row.noise);
      double innovation = row.dot(estimate) - row.dot(g);
      double pivot = 1 - weight * row.dot(cross(g, row));
      distance += absorb(g, innovation, -pivot / weight);
      product *= pivot > 0 && pivot < SHARPEST ? pivot : 0;
    }
    determinant = product;
    return -distance / 2;
  }

  /**
   * After an update, that of the innovation's covariance. After a tilt, det(I − θPW), or 0 if the
   * cost is infinite.
   */
  public double determinant() {
    return determinant;
  }

  /** P h′ for a row h. The array is valid until the next operation. */
  public double[] cross(double[] g, Tangent.Row row) {
    double[] cross = vector;
    for (int term = 0; term < row.terms; term += 2) {
      int[] first = element[row.columns[term]];
      int[] second = element[row.columns[term + 1]];
      double a = row.slopes[term];
      double b = row.slopes[term + 1];
      for (int i = 0; i < cross.length; i++) {
        cross[i] = (term == 0 ? 0 : cross[i]) + a * g[first[i]] + b * g[second[i]];
      }
    }
    return cross;
  }

  /**
   * Finishes the update by the row last given to {@link #cross}. One loop is faster here than two
   * nested short ones.
   */
  private double absorb(double[] g, double innovation, double variance) {
    double[] cross = vector;
    double precision = 1 / variance;
    int i = 0;
    int j = 0;
    double gain = cross[0] * precision;
    for (int k = dimension; ; k++) {
      g[k] -= gain * cross[j];
      if (++j == dimension) {
        g[i] += gain * innovation;
        j = ++i;
        if (i == dimension) {
          return innovation * innovation * precision;
        }
        gain = cross[i] * precision;
      }
    }
  }

  /**
   * With the gain k, A = (I − kh)P and then P = A + (rk − Ah′)k′, which undoes the rounding of A.
   */
  private double absorbSharp(
      double[] g, Tangent.Row row, double innovation, double variance, double noise) {
    double[] cross = vector;
    for (int i = 0; i < dimension; i++) {
      double gain = cross[i] / variance;
      correction[i] = noise * gain;
      for (int term = 0; term < row.terms; term++) {
        int column = row.columns[term];
        correction[i] -= row.slopes[term] * (g[element[i][column]] - gain * cross[column]);
      }
    }
    for (int i = 0, k = dimension; i < dimension; i++) {
      double gain = cross[i] / variance;
      g[i] += gain * innovation;
      for (int j = i; j < dimension; j++, k++) {
        g[k] = g[k] - gain * cross[j] + correction[i] * (cross[j] / variance);
      }
    }
    return innovation * innovation / variance;
  }

  /** Writes out the covariance of the first components in full, row by row. */
  public void covariance(double[] g, int components, double[] square) {
    for (int k = 0, i = 0, j = 0; k < square.length; k++) {
      square[k] = g[element[i][j]];
      if (++j == components) {
        j = 0;
        i++;
      }
    }
  }

  public Gaussian unpack(double[] g) {
    return new Unpacker(g).gaussian(dimension);
  }

  /** h P h′ for a row h. */
  public double variance(double[] g, Tangent.Row row) {
    return row.dot(cross(g, row));
  }

  public double variance(double[] g, int component) {
    return g[element[component][component]];
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
