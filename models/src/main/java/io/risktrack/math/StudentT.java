package io.risktrack.math;

/** Student's t distribution, which is a Gaussian of unknown scale. */
public final class StudentT {
  private StudentT() {}

  /**
   * The factor, of at least 1, on the noise of a residual with this squared distance and this many
   * fields. It is 1 if the degrees of freedom are infinite.
   */
  public static double widening(double freedom, double distance, int fields) {
    return freedom == Double.POSITIVE_INFINITY
        ? 1
        : Math.max(1, (freedom + distance) / (freedom + fields));
  }
}
