package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Axis;
import io.risktrack.sensor.Instrument;
import java.util.stream.IntStream;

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
  private int[] squared = {};
  private double distance;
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

  /** Moves a position on by its velocity, which is a later component, and adds their noise. */
  void coast(double[] g, int position, int velocity, Axis axis) {
    int[] target = element[position];
    int[] source = element[velocity];
    double reach = axis.reach();
    g[position] += reach * g[velocity];
    for (int i = 0; i < target.length; i++) {
      g[target[i]] += reach * g[source[i]];
    }
    g[target[position]] += reach * g[target[velocity]] + axis.placeNoise();
    fade(g, velocity, axis.kept(), axis.speedNoise());
    g[target[velocity]] += axis.crossNoise();
  }

  /** Multiplies one component, and adds to its variance. */
  void fade(double[] g, int component, double kept, double noise) {
    int[] row = element[component];
    if (kept != 1) {
      g[component] *= kept;
      for (int index : row) {
        g[index] *= kept;
      }
      g[row[component]] *= kept;
    }
    g[row[component]] += noise;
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
    double found = update(g, tangent, 1);
    double stated = determinant;
    for (int round = 0; round < Update.TAIL_ROUNDS; round++) {
      double widening = instrument.widening(round == 0 ? found : tangent.misfit(g), tangent.size());
      if (widening == tangent.widening()) {
        break;
      }
      tangent.widen(widening);
      copy(before, g);
      update(g, tangent, widening);
    }
    determinant = stated;
    return found;
  }

  /**
   * Applies a measurement whose noise is multiplied by a factor.
   *
   * @return the squared Mahalanobis distance of the innovation
   */
  public double update(double[] g, Tangent tangent, double widening) {
    distance = 0;
    determinant = 1;
    for (int k = 0; k < tangent.size(); k++) {
      Tangent.Row row = tangent.row(k);
      double variance = absorb(g, row, row.value - row.dot(g), widening * row.noise);
      declined |= !(variance > 0);
      determinant *= variance;
    }
    return distance;
  }

  /**
   * Weights a Gaussian by exp(θ/2 |x − x̂|²_W), where W is a tangent's H′R⁻¹H.
   *
   * @return ½ (m − x̂)′T(m − x̂)
   */
  public double tilt(double[] g, Tangent tangent, double theta, double[] estimate) {
    distance = 0;
    determinant = 1;
    for (int k = 0; k < tangent.size(); k++) {
      Tangent.Row row = tangent.row(k);
      double noise = -tangent.widening() * row.noise / theta;
      double pivot = absorb(g, row, row.dot(estimate) - row.dot(g), noise) / noise;
      determinant *= pivot > 0 && pivot < SHARPEST ? pivot : 0;
    }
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
    int[] first = element[0];
    int[] second = element[Math.min(1, dimension - 1)];
    for (int i = 0; i < cross.length; i++) {
      cross[i] = row.first * g[first[i]] + row.second * g[second[i]];
    }
    for (int term = 0; term < row.terms; term += 2) {
      first = element[row.columns[term]];
      second = element[row.columns[term + 1]];
      double a = row.slopes[term];
      double b = row.slopes[term + 1];
      for (int i = 0; i < cross.length; i++) {
        cross[i] += a * g[first[i]] + b * g[second[i]];
      }
    }
    return cross;
  }

  /**
   * The Kalman update by one row. It adds to the distance, and returns the innovation's variance.
   */
  private double absorb(double[] g, Tangent.Row row, double innovation, double noise) {
    if (dimension == 4 && row.terms == 0) {
      // Loops this short cost twice their arithmetic, and nearly every track has four components.
      double x = row.first * g[4] + row.second * g[5];
      double y = row.first * g[5] + row.second * g[8];
      double variance = row.first * x + row.second * y + noise;
      if (variance < SHARPEST * Math.abs(noise)) {
        absorb(
            g,
            x,
            y,
            row.first * g[6] + row.second * g[9],
            row.first * g[7] + row.second * g[10],
            innovation,
            1 / variance);
        return variance;
      }
    }
    return absorbAny(g, row, innovation, noise);
  }

  private void absorb(
      double[] g, double x, double y, double u, double v, double innovation, double precision) {
    double step = innovation * precision;
    distance += innovation * step;
    g[13] -= v * v * precision;
    g[0] += x * step;
    g[1] += y * step;
    g[2] += u * step;
    g[3] += v * step;
    g[4] -= x * x * precision;
    g[5] -= x * y * precision;
    g[6] -= x * u * precision;
    g[7] -= x * v * precision;
    g[8] -= y * y * precision;
    g[9] -= y * u * precision;
    g[10] -= y * v * precision;
    g[11] -= u * u * precision;
    g[12] -= u * v * precision;
  }

  /** One loop is faster here than two nested short ones. */
  private double absorbAny(double[] g, Tangent.Row row, double innovation, double noise) {
    double[] cross = cross(g, row);
    double variance = row.dot(cross) + noise;
    double precision = 1 / variance;
    distance += innovation * innovation * precision;
    boolean sharp = variance >= SHARPEST * Math.abs(noise);
    if (sharp) {
      findCorrection(g, row, precision, noise);
    }
    int i = 0;
    int j = 0;
    double gain = cross[0] * precision;
    for (int k = dimension; ; k++) {
      g[k] -= gain * cross[j];
      if (sharp) {
        g[k] += correction[i] * (cross[j] * precision);
      }
      if (++j == dimension) {
        g[i] += gain * innovation;
        j = ++i;
        if (i == dimension) {
          return variance;
        }
        gain = cross[i] * precision;
      }
    }
  }

  /** With the gain k, A = (I − kh)P and then P = A + (rk − Ah′)k′. This finds rk − Ah′. */
  private void findCorrection(double[] g, Tangent.Row row, double precision, double noise) {
    for (int i = 0; i < dimension; i++) {
      double gain = vector[i] * precision;
      correction[i] = noise * gain;
      for (int j = 0; j < dimension; j++) {
        correction[i] -= row.slope(j) * (g[element[i][j]] - gain * vector[j]);
      }
    }
  }

  /** Writes out the covariance of the first components in full, row by row. */
  public void covariance(double[] g, int components, double[] square) {
    if (squared.length != square.length) {
      squared =
          IntStream.range(0, square.length)
              .map(k -> element[k / components][k % components])
              .toArray();
    }
    int[] from = squared;
    for (int k = 0; k < from.length; k++) {
      square[k] = g[from[k]];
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
