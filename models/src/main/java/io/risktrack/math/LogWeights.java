package io.risktrack.math;

/** Arithmetic on weights that are kept as logarithms. */
public final class LogWeights {
  private LogWeights() {}

  public static double max(double[] values) {
    double max = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      max = Math.max(max, value);
    }
    return max;
  }

  /** Of equals, the first. */
  public static int indexOfMax(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      best = values[i] > values[best] ? i : best;
    }
    return best;
  }

  /** The exponential of a log share. One too small to change a sum near 1 is not worked out. */
  public static double exp(double logShare) {
    return logShare < -60 ? 0 : StrictMath.exp(logShare);
  }

  /** log Σ exp. */
  public static double sum(double... logs) {
    double max = max(logs);
    if (max == Double.NEGATIVE_INFINITY) {
      return max;
    }
    double total = 0;
    for (double log : logs) {
      total += exp(log - max);
    }
    return max + StrictMath.log(total);
  }

  /** The weights themselves, scaled to sum to 1. */
  public static double[] weights(double[] logs) {
    double max = max(logs);
    if (!Double.isFinite(max)) {
      throw new NumericalFailure("every weight vanished");
    }
    double[] weights = new double[logs.length];
    double total = 0;
    for (int i = 0; i < logs.length; i++) {
      weights[i] = StrictMath.exp(logs[i] - max);
      total += weights[i];
    }
    for (int i = 0; i < logs.length; i++) {
      weights[i] /= total;
    }
    return weights;
  }
}
