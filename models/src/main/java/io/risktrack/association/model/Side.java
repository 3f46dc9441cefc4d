package io.risktrack.association.model;

import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.spatial.Quantity;

/**
 * A detection, or one side of an ambiguous one, with its own sensor and noise.
 *
 * @param weight the chance that this side is the true one
 */
public record Side<T>(Detection<T> detection, Measurement measurement, double weight) {
  public double sigma(int field) {
    return Math.sqrt(measurement.instrument().sensor().covariance(field, field));
  }

  public boolean hasTone() {
    return measurement.instrument().sensor().fields().contains(Quantity.FREQUENCY.field());
  }
}
