package io.risktrack.motion;

import java.util.function.IntToDoubleFunction;

/** The covariance of a stationary scalar process between two of a track's steps. */
@FunctionalInterface
public interface Kernel {
  /** Both arguments are distances: the steps and the seconds between the two. */
  double covariance(int steps, double seconds);

  /** Σ coefficients[k] × (unit white noise k steps ago). */
  static Kernel movingAverage(double... coefficients) {
    return (steps, seconds) -> {
      double sum = 0;
      for (int k = 0; k + steps < coefficients.length; k++) {
        sum += coefficients[k] * coefficients[k + steps];
      }
      return sum;
    };
  }

  static Kernel autoregressive(double coefficient, double variance) {
    return (steps, seconds) -> variance * StrictMath.pow(coefficient, steps);
  }

  /** The increments of fractional Brownian motion. Its memory is long if hurst is above ½. */
  static Kernel fractionalNoise(double hurst, double variance) {
    IntToDoubleFunction power = k -> StrictMath.pow(Math.abs(k), 2 * hurst);
    return (steps, seconds) ->
        variance
            / 2
            * (power.applyAsDouble(steps + 1)
                - 2 * power.applyAsDouble(steps)
                + power.applyAsDouble(steps - 1));
  }

  /** The only one that goes by time, with a length in seconds. */
  static Kernel matern32(double length, double variance) {
    return (steps, seconds) -> {
      double distance = Math.sqrt(3) * seconds / length;
      return variance * (1 + distance) * StrictMath.exp(-distance);
    };
  }
}
