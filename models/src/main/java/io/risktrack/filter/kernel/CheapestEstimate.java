package io.risktrack.filter.kernel;

import io.risktrack.filter.Evidence;
import io.risktrack.filter.Modes;
import io.risktrack.filter.Newton;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Tangent;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Finds the estimate of some modes with the least expected exponential cost, by undamped steps of
 * {@link Newton}'s method.
 *
 * <p>With W = B′B, the cost depends on an estimate only through u = B x̂. It is Σ wᵢ √det Aᵢ
 * exp(θ/2 |u − B mᵢ|²_Aᵢ), where Aᵢ = (I − θ B Pᵢ B′)⁻¹.
 */
final class CheapestEstimate {

  private static final int MOST_STEPS = 12;

  /** Newton's method squares its error, so a step that gains this little lands within rounding. */
  private static final double TOLERANCE = 1e-12;

  private final GaussianKernel kernel;
  private final Modes modes;
  private final WeightRoot root;
  private final double[] scales;
  private final double[] point;
  private final double[] gradient;
  private final double[] hessian;
  private final Mode[] projected;
  private int size;

  /** A mode as the weight sees it. */
  private static final class Mode {
    final double[] mean;
    final double[] stiffness;

    /** A (u − B m). */
    final double[] slope;

    double factor;
    double exponent;
    double share;

    Mode(int most) {
      mean = new double[most];
      stiffness = new double[most * most];
      slope = new double[most];
    }
  }

  CheapestEstimate(GaussianKernel kernel, Modes modes) {
    this.kernel = kernel;
    this.modes = modes;
    int most = kernel.dimension();
    this.root = new WeightRoot(most);
    this.scales = new double[most];
    this.point = new double[most];
    this.gradient = new double[most];
    this.hessian = new double[most * most];
    this.projected =
        Stream.generate(() -> new Mode(most)).limit(modes.count()).toArray(Mode[]::new);
  }

  /** Moves an estimate from the modes' mean to the optimum, or declines the step. */
  void find(Evidence weight, double theta, double[] estimate) {
    Tangent rows = root.of(weight);
    project(rows, theta, estimate);
    if (!minimise(theta)) {
      kernel.decline();
      return;
    }
    // The optimum is the mean of the tilted modes, each of which is m − θ P B′ A (u − B m).
    weigh(theta);
    Arrays.fill(estimate, 0, kernel.dimension(), 0);
    for (int i = 0; i < projected.length; i++) {
      double[] g = modes.gaussian(i);
      add(estimate, projected[i].share, g, kernel.dimension());
      for (int k = 0; k < size; k++) {
        add(
            estimate,
            -theta * projected[i].share * projected[i].slope[k] * scales[k],
            kernel.cross(g, rows.row(k)),
            kernel.dimension());
      }
    }
  }

  private void project(Tangent rows, double theta, double[] start) {
    size = rows.size();
    for (int k = 0; k < size; k++) {
      scales[k] = 1 / Math.sqrt(rows.widening() * rows.row(k).noise);
      point[k] = 0;
    }
    for (int i = 0; i < projected.length; i++) {
      Mode mode = projected[i];
      for (int k = 0; k < size; k++) {
        mode.mean[k] = scales[k] * (rows.row(k).dot(modes.gaussian(i)) - rows.row(k).dot(start));
        double[] cross = kernel.cross(modes.gaussian(i), rows.row(k));
        for (int j = 0; j < size; j++) {
          mode.stiffness[k * size + j] =
              (j == k ? 1 : 0) - theta * scales[k] * scales[j] * rows.row(j).dot(cross);
        }
      }
      mode.factor = modes.weight(i) / Math.sqrt(invert(mode.stiffness));
    }
  }

  private boolean minimise(double theta) {
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_STEPS; round++) {
      weigh(theta);
      for (int k = 0; k < size; k++) {
        gradient[k] = 0;
        for (Mode mode : projected) {
          gradient[k] += mode.share * mode.slope[k];
        }
        for (int j = 0; j <= k; j++) {
          double sum = -theta * gradient[k] * gradient[j];
          for (Mode mode : projected) {
            sum +=
                mode.share * (mode.stiffness[k * size + j] + theta * mode.slope[k] * mode.slope[j]);
          }
          hessian[k * size + j] = sum;
          hessian[j * size + k] = sum;
        }
      }
      invert(hessian);
      double gain = 0;
      for (int k = 0; k < size; k++) {
        double step = rowTimes(hessian, k, gradient);
        point[k] -= step;
        gain += step * gradient[k];
      }
      if (gain < TOLERANCE || !(gain < last)) {
        return gain < TOLERANCE;
      }
      last = gain;
    }
    return false;
  }

  /** Gives each mode its slope, and its share of the cost, at the point. */
  private void weigh(double theta) {
    double highest = Double.NEGATIVE_INFINITY;
    for (Mode mode : projected) {
      for (int k = 0; k < size; k++) {
        gradient[k] = point[k] - mode.mean[k];
      }
      mode.exponent = 0;
      for (int k = 0; k < size; k++) {
        mode.slope[k] = rowTimes(mode.stiffness, k, gradient);
        mode.exponent += theta / 2 * mode.slope[k] * gradient[k];
      }
      highest = Math.max(highest, mode.exponent);
    }
    double total = 0;
    for (Mode mode : projected) {
      mode.share =
          mode.factor * (mode.exponent == highest ? 1 : StrictMath.exp(mode.exponent - highest));
      total += mode.share;
    }
    for (Mode mode : projected) {
      mode.share /= total;
    }
  }

  /**
   * Gauss–Jordan elimination in place. Returns the determinant, or NaN unless the matrix is
   * positive definite.
   */
  private double invert(double[] matrix) {
    double determinant = 1;
    for (int k = 0; k < size; k++) {
      double pivot = matrix[k * size + k] > 0 ? matrix[k * size + k] : Double.NaN;
      determinant *= pivot;
      matrix[k * size + k] = 1;
      for (int j = 0; j < size; j++) {
        matrix[k * size + j] *= 1 / pivot;
      }
      for (int i = 0; i < size; i++) {
        if (i != k) {
          double factor = matrix[i * size + k];
          matrix[i * size + k] = 0;
          for (int j = 0; j < size; j++) {
            matrix[i * size + j] -= factor * matrix[k * size + j];
          }
        }
      }
    }
    return determinant;
  }

  private double rowTimes(double[] matrix, int row, double[] vector) {
    double sum = 0;
    for (int j = 0; j < size; j++) {
      sum += matrix[row * size + j] * vector[j];
    }
    return sum;
  }

  private static void add(double[] into, double factor, double[] vector, int length) {
    for (int i = 0; i < length; i++) {
      into[i] += factor * vector[i];
    }
  }
}
