package io.risktrack.sensor.spatial;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;

/** A sensor that can give its tangent in arrays that the caller reuses. */
public sealed interface GeometricSensor extends Sensor permits SpatialSensor, DifferenceSensor {
  /**
   * Writes {@link #observe} and, into rows of zeros, {@link #jacobian}. Any array may be longer
   * than is needed.
   */
  void linearise(double[] state, Place at, double[] values, double[][] rows);

  /** An element of {@link #noise}. */
  double covariance(int row, int column);

  /** Whether a state with these residuals is the wrong point for a tangent. */
  boolean isAstray(double[] values, double[] residual);

  /** A field's index among those of the model's sensor, which its bias has too. */
  default int slot(int field) {
    return field;
  }
}
