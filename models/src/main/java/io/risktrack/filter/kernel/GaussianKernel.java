package io.risktrack.filter.kernel;

import io.risktrack.filter.Tilt;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;

/**
 * The arithmetic of Gaussians of one size, in place. A Gaussian is an array as {@link Packer} lays
 * it out: the mean, then the covariance's upper triangle row by row.
 *
 * <p>A measurement is applied one independent row at a time, so nothing is inverted. The cost of an
 * estimate's error is the same operation with a negative noise.
 */
final class GaussianKernel {
  /**
   * A row that divides a variance by more than this would lose too many digits without Joseph's
   * form.
   */
  private static final double SHARPEST = 1e6;

  private final int dimension;

  /** Where each element of the covariance is in a Gaussian. */
  private final int[][] element;

  private final double[] vector;
  private double determinant;
  private boolean declined;

  GaussianKernel(int dimension) {
    this.dimension = dimension;
    this.vector = new double[dimension];
    this.element = new int[dimension][dimension];
    for (int i = 0, next = dimension; i < dimension; i++) {
      for (int j = i; j < dimension; j++, next++) {
        element[i][j] = next;
        element[j][i] = next;
      }
    }
  }

  int dimension() {
    return dimension;
  }

  /** How many numbers a Gaussian takes. */
  int size() {
    return dimension * (dimension + 3) / 2;
  }

  double[] newGaussian() {
    return new double[size()];
  }

  /** Says that the step in hand is one for the plain filter. */
  void decline() {
    declined = true;
  }

  /** Begins a step. */
  void accept() {
    declined = false;
  }

  boolean isDeclined() {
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
   * Sets a Gaussian to the moments of a mixture of two, in which the second has this share. It may
   * be the first.
   */
  void blend(double[] into, double[] first, double[] second, double share) {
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
   * Applies a measurement whose noise is multiplied by a factor.
   *
   * @return the squared Mahalanobis distance of the innovation
   */
  double update(double[] g, Tangent tangent, double widening) {
    double distance = 0;
    double product = 1;
    for (int k = 0; k < tangent.size(); k++) {
      Tangent.Row row = tangent.row(k);
      double noise = widening * row.noise;
      double innovation = row.value - row.dot(g);
      double variance = row.dot(cross(g, row)) + noise;
      declined |= !(variance > 0 && variance < SHARPEST * noise);
      distance += absorb(g, innovation, variance);
      product *= variance;
    }
    determinant = product;
    return distance;
  }

  /**
   * Weights a Gaussian by exp(θ/2 |x − x̂|²_W), where W is a tangent's H′R⁻¹H. See {@link Tilt}.
   *
   * @return ½ (m − x̂)′T(m − x̂)
   */
  double tilt(double[] g, Tangent tangent, double theta, double[] estimate) {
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
  double determinant() {
    return determinant;
  }

  /** P h′ for a row h. The array is valid until the next operation. */
  double[] cross(double[] g, Tangent.Row row) {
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

  /** Writes out the covariance of the first components in full, row by row. */
  void covariance(double[] g, int components, double[] square) {
    for (int k = 0, i = 0, j = 0; k < square.length; k++) {
      square[k] = g[element[i][j]];
      if (++j == components) {
        j = 0;
        i++;
      }
    }
  }

  Gaussian unpack(double[] g) {
    return new Unpacker(g).gaussian(dimension);
  }

  double variance(double[] g, int component) {
    return g[element[component][component]];
  }
}
