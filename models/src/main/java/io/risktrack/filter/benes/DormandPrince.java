package io.risktrack.filter.benes;

import io.risktrack.math.NumericalFailure;
import java.util.function.UnaryOperator;

/** The Runge–Kutta pair of orders 5 and 4, with its step chosen to hold the local error. */
final class DormandPrince {
  private static final double TOLERANCE = 1e-10;
  private static final int MOST_STEPS = 50_000;

  /** The last stage is taken at the fifth-order result, and is the next step's first. */
  private static final double[][] STAGES = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };

  private static final double[] ERROR = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  private DormandPrince() {}

  /** Follows ẏ = rate(y) for a time. */
  static double[] integrate(UnaryOperator<double[]> rate, double[] start, double duration) {
    double[][] slopes = new double[ERROR.length][];
    slopes[0] = rate.apply(start);
    double[] here = start;
    double left = duration;
    double step = duration;
    for (int i = 0; i < MOST_STEPS && step > 1e-14 * duration; i++) {
      step = Math.min(step, left);
      double[] next = here;
      double error;
      try {
        for (int stage = 0; stage < STAGES.length; stage++) {
          next = combine(here, step, STAGES[stage], slopes);
          slopes[stage + 1] = rate.apply(next);
        }
        error = error(here, combine(new double[here.length], step, ERROR, slopes));
      } catch (NumericalFailure outOfBounds) {
        error = Double.NaN;
      }
      if (error <= 1) {
        if (step == left) {
          return next;
        }
        here = next;
        left -= step;
        slopes[0] = slopes[STAGES.length];
      }
      step *=
          Double.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(0.9 * StrictMath.pow(error, -0.2), 5));
    }
    throw new NumericalFailure(
        "its equations have no finite solution over this gap; theta may be too large");
  }

  private static double[] combine(double[] from, double step, double[] weights, double[][] slopes) {
    double[] sum = from.clone();
    for (int k = 0; k < weights.length; k++) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += step * weights[k] * slopes[k][i];
      }
    }
    return sum;
  }

  private static double error(double[] values, double[] errors) {
    double worst = 0;
    for (int i = 0; i < values.length; i++) {
      worst = Math.max(worst, Math.abs(errors[i]) / (TOLERANCE * (1 + Math.abs(values[i]))));
    }
    return worst;
  }
}
