package io.risktrack.math;

/** A polynomial in one variable, with coefficients that ascend from the constant. */
public record Polynomial(double[] coefficients) {
  public double value(double x) {
    double value = 0;
    for (int i = coefficients.length - 1; i >= 0; i--) {
      value = value * x + coefficients[i];
    }
    return value;
  }

  public double slope(double x) {
    double slope = 0;
    for (int i = coefficients.length - 1; i >= 1; i--) {
      slope = slope * x + i * coefficients[i];
    }
    return slope;
  }
}
