package io.risktrack.association.model;

import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;

/**
 * A detection, or one side of an ambiguous one, with its own sensor and noise.
 *
 * @param weight the chance that this side is the true one
 * @param waveSpeed at which a call travels to the sensor; may be infinite
 */
public record Side<T>(
    Detection<T> detection, Measurement measurement, double weight, double waveSpeed) {
  /** One sigma, in seconds, of a time that has none stated: many clocks count whole seconds. */
  public static final double COARSE_CLOCK = 1;

  public double sigma(int field) {
    return Math.sqrt(measurement.instrument().sensor().covariance(field, field));
  }

  /** Whether its time is all that it tells. */
  public boolean isArrival() {
    return measurement.instrument().sensor().locus() == Locus.HYPERBOLA;
  }

  /** The seconds from a time to the detection. An arrival's value refines its microsecond. */
  public double after(long time) {
    return (detection.time() - time) / 1e6 + (isArrival() ? measurement.values()[0] : 0);
  }

  /** One sigma of the detection's time. An arrival's sensor states that of a difference of two. */
  public double timeSigma() {
    if (!isArrival()) {
      return COARSE_CLOCK;
    }
    double[] own = detection.report().metadata().sigmas();
    return own.length > 0 && own[0] > 0 ? own[0] : sigma(0) / Math.sqrt(2) / waveSpeed;
  }
}
