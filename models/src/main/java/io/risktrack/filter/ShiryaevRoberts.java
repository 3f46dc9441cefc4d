package io.risktrack.filter;

/**
 * The Shiryaev–Roberts statistic R ← (1 + R) × likelihood ratio, as two numbers of a filter's
 * state: log R, and its peak during an alarm.
 *
 * <p>While the model holds, a likelihood ratio has mean 1, so R grows by 1 a step on average
 * whatever the sensors, their geometry and their intervals. It therefore crosses a threshold A less
 * than once in A steps, and needs no simulation to calibrate.
 */
public final class ShiryaevRoberts {
  /** How many numbers the statistic takes. */
  public static final int SIZE = 2;

  /** An alarm ends when log R has fallen this far from its peak. */
  private static final double RECOVERY = 5;

  /** During an alarm it loses this much a step, since calm steps alone lower it very slowly. */
  private static final double LEAK = 0.15;

  /** Beyond this, log(1 + R) is log R. */
  private static final double LARGE = 40;

  private ShiryaevRoberts() {}

  /** The numbers before any evidence. */
  public static double[] start() {
    return new double[] {-LARGE, -LARGE};
  }

  /**
   * 1 + R, up to a bound. One part in so many of its next value is of a change in that very step.
   */
  static double odds(double[] numbers, int at) {
    return 1 + StrictMath.exp(Math.min(numbers[at], LARGE));
  }

  /** Like {@link #update}, with the ratio times the {@link #odds}, which saves two logarithms. */
  static double multiply(double[] numbers, int at, double product, double threshold) {
    return settle(
        numbers, at, Math.max(0, numbers[at] - LARGE) + StrictMath.log(product), threshold);
  }

  /**
   * Adds one step's log likelihood ratio to the statistic at an index of some numbers.
   *
   * @return log R less the threshold, which is above 0 during an alarm
   */
  public static double update(double[] numbers, int at, double logRatio, double threshold) {
    double log = numbers[at] > LARGE ? numbers[at] : StrictMath.log1p(StrictMath.exp(numbers[at]));
    return settle(numbers, at, log + (Double.isFinite(logRatio) ? logRatio : 0), threshold);
  }

  private static double settle(double[] numbers, int at, double next, double threshold) {
    double log = next - (numbers[at + 1] > threshold ? LEAK : 0);
    double peak = log > threshold ? Math.max(log, numbers[at + 1]) : numbers[at + 1];
    if (peak > threshold && log <= Math.max(threshold, peak - RECOVERY)) {
      // Far enough down not to cross again by chance, and near enough if the manoeuvre goes on.
      log = Math.min(log, threshold / 2);
      peak = -LARGE;
    }
    numbers[at] = log;
    numbers[at + 1] = peak;
    return log - threshold;
  }
}
