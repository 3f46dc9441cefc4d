package io.risktrack.math;

/** The chi-squared distribution. */
public final class ChiSquared {
  private ChiSquared() {}

  /**
   * The value that is exceeded as seldom as a normal exceeds so many sigmas, by the approximation
   * of Wilson and Hilferty (1931).
   */
  public static double quantile(int degreesOfFreedom, double sigmas) {
    double variance = 2.0 / (9 * degreesOfFreedom);
    double root = 1 - variance + sigmas * Math.sqrt(variance);
    return degreesOfFreedom * root * root * root;
  }
}
