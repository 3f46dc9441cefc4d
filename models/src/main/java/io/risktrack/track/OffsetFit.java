package io.risktrack.track;

import java.util.Arrays;

/**
 * The error of a track that best explains its sensors' residuals. A manoeuvre leaves the track
 * behind, which all of them see alike. What remains after this fit is where they disagree with each
 * other.
 */
final class OffsetFit {
  /** The track's error may have this many times the variance that the filter claims. */
  private static final double DOUBT = 400;

  private final int size;
  private final double[] track;
  private final double[] offset;
  private final double[] covariance;
  private final double[] cross;

  /** The track's covariance, row by row, over a state of this size. */
  OffsetFit(double[] track, int size) {
    this.size = size;
    this.track = track;
    this.offset = new double[size];
    this.covariance = new double[track.length];
    this.cross = new double[size];
    Arrays.setAll(covariance, i -> DOUBT * track[i]);
  }

  /** Adds a sensor's {@link SensorResidual#rows}. */
  void add(SensorResidual sensor) {
    double[] rows = sensor.rows;
    for (int row = 0; row < rows.length; row += size + 1) {
      double noise = noise(sensor, row);
      double variance = noise + spread(covariance, rows, row);
      double innovation = rows[row] - explained(rows, row);
      for (int i = 0; i < size; i++) {
        offset[i] += cross[i] * innovation / variance;
        for (int j = 0; j < size; j++) {
          covariance[i * size + j] -= cross[i] * cross[j] / variance;
        }
      }
    }
  }

  /**
   * The sum over a sensor's fields of the squared gap between it and the others, in the gap's own
   * sigmas (Baarda's test).
   *
   * @param added whether the sensor is part of the fit
   */
  double disagreement(SensorResidual sensor, boolean added) {
    double[] rows = sensor.rows;
    double sum = 0;
    for (int row = 0; row < rows.length; row += size + 1) {
      double noise = noise(sensor, row);
      double spread = spread(covariance, rows, row);
      double leverage = added ? Math.min(spread / noise, 1 - 1e-9) : 0;
      double gap = (rows[row] - explained(rows, row)) / (1 - leverage);
      double variance = added ? noise / (1 - leverage) : noise + spread;
      // A tangent is only so good: near a sensor, a large offset leaves a share of itself
      // unexplained.
      double curvature = 0.25 * (rows[row] - gap);
      sum += gap * gap / (variance + curvature * curvature);
    }
    return sum;
  }

  /**
   * The residual's variance. The track has moved since an older measurement, by about its own
   * error.
   */
  private double noise(SensorResidual sensor, int row) {
    return sensor.age == 0 ? 1 : 1 + spread(track, sensor.rows, row);
  }

  private double explained(double[] rows, int row) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += rows[row + 1 + i] * offset[i];
    }
    return sum;
  }

  /** Returns h P h′ for a row's derivative h, and leaves P h′ in {@link #cross}. */
  private double spread(double[] matrix, double[] rows, int row) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      cross[i] = 0;
      for (int j = 0; j < size; j++) {
        cross[i] += matrix[i * size + j] * rows[row + 1 + j];
      }
      sum += rows[row + 1 + i] * cross[i];
    }
    return sum;
  }
}
