package io.risktrack.filter;

import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;

/** How far each measurement of a step fell from the filter's prediction of it. */
public final class Innovations {
  private double[] distances = new double[1];
  private double[] determinants = new double[1];
  private double[] logLikelihoods = new double[1];
  private boolean[] outliers = new boolean[1];

  void reset(int measurements) {
    if (measurements > distances.length) {
      distances = new double[measurements];
      determinants = new double[measurements];
      logLikelihoods = new double[measurements];
      outliers = new boolean[measurements];
    }
    for (int i = 0; i < measurements; i++) {
      distances[i] = Double.NaN;
      logLikelihoods[i] = Double.NaN;
      outliers[i] = false;
    }
  }

  /**
   * Notes an innovation e with covariance C, and holds it against the instrument's gate.
   *
   * @param distance e′C⁻¹e
   * @param determinant det C
   * @return whether the measurement is to be used
   */
  public boolean admit(int index, Instrument instrument, double distance, double determinant) {
    distances[index] = distance;
    determinants[index] = determinant;
    outliers[index] = distance > instrument.gate() * instrument.gate();
    return !outliers[index];
  }

  /** The squared Mahalanobis distance, or NaN where there was no prediction. */
  public double distance(int index) {
    return distances[index];
  }

  /** For a filter whose prediction is a mixture, and not the one Gaussian given to the gate. */
  public void setLogLikelihood(int index, double logLikelihood) {
    logLikelihoods[index] = logLikelihood;
  }

  /** The log density of a measurement under its prediction, up to a constant; or NaN. */
  public double logLikelihood(int index, Measurement measurement) {
    return !Double.isNaN(logLikelihoods[index])
        ? logLikelihoods[index]
        : measurement.instrument().logDensity(distances[index], measurement.values().length)
            - StrictMath.log(determinants[index]) / 2;
  }

  public boolean isOutlier(int index) {
    return outliers[index];
  }

  /** The sum of {@link #logLikelihood} over the measurements of a step that are no outliers. */
  public double logLikelihood(Step step) {
    double sum = 0;
    for (int i = 0; i < step.measurements().size(); i++) {
      sum += outliers[i] ? 0 : logLikelihood(i, step.measurements().get(i));
    }
    return sum;
  }
}
