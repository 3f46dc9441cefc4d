package io.risktrack.filter.kalman;

import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;

/**
 * A {@link PlanarSensor}'s measurement linearised at a place, as two rows a x + b y. A lone bearing
 * has an empty second row. It is reused from one measurement to the next.
 */
final class PlanarLinearisation {
  private double x;
  private double y;
  private int rows;
  private double a1;
  private double b1;
  private double residual1;
  private double noise1;
  private double a2;
  private double b2;
  private double residual2;
  private double noise2;
  private double determinant;

  /** Linearises at the mean of a {@link PlanarGaussian} Gaussian. */
  void set(double[] g, PlanarSensor sensor, Place at, double[] values) {
    x = g[PlanarGaussian.X];
    y = g[PlanarGaussian.Y];
    rows = values.length;
    noise1 = sensor.sigma()[0] * sensor.sigma()[0];
    noise2 = rows == 1 ? 1 : sensor.sigma()[1] * sensor.sigma()[1];
    if (sensor.kind() == PlanarSensor.Kind.POSITION) {
      a1 = 1;
      b1 = 0;
      a2 = 0;
      b2 = 1;
      residual1 = values[0] - x;
      residual2 = values[1] - y;
      return;
    }
    double east = x - at.x();
    double north = y - at.y();
    residual1 = Angles.wrap(values[0] - Angles.bearing(east, north), 360);
    boolean astray = sensor.isAstray(residual1);
    if (astray) {
      east = values[1] * Angles.sin(values[0]);
      north = values[1] * Angles.cos(values[0]);
    }
    double range = Math.sqrt(east * east + north * north);
    double reciprocal = range < PlanarSensor.BLIND_RANGE ? 0 : 1 / range;
    a1 = Math.toDegrees(north * reciprocal * reciprocal);
    b1 = Math.toDegrees(-east * reciprocal * reciprocal);
    a2 = rows == 1 ? 0 : east * reciprocal;
    b2 = rows == 1 ? 0 : north * reciprocal;
    residual2 = rows == 1 ? 0 : values[1] - range;
    if (astray) {
      residual1 = a1 * (at.x() + east - x) + b1 * (at.y() + north - y);
      residual2 = a2 * (at.x() + east - x) + b2 * (at.y() + north - y);
    }
  }

  /** The innovation's squared Mahalanobis distance. */
  double distance(double[] g) {
    double error1 = residual1 - shift(g, a1, b1);
    double error2 = residual2 - shift(g, a2, b2);
    double east = a1 * g[PlanarGaussian.XX] + b1 * g[PlanarGaussian.XY];
    double north = a1 * g[PlanarGaussian.XY] + b1 * g[PlanarGaussian.YY];
    double first = a1 * east + b1 * north + noise1;
    double both = a2 * east + b2 * north;
    double second =
        a2 * a2 * g[PlanarGaussian.XX]
            + 2 * a2 * b2 * g[PlanarGaussian.XY]
            + b2 * b2 * g[PlanarGaussian.YY]
            + noise2;
    determinant = first * second - both * both;
    return (error1 * (second * error1 - 2 * both * error2) + first * error2 * error2) / determinant;
  }

  /** The logarithm of the measurement's likelihood under one Gaussian over that under another. */
  double logRatio(double[] numerator, double[] denominator) {
    double difference = distance(denominator);
    double spread = determinant;
    difference -= distance(numerator);
    return (difference + StrictMath.log(spread / determinant)) / 2;
  }

  /** The determinant of the innovation's covariance at the last {@link #distance}. */
  double determinant() {
    return determinant;
  }

  /** Updates any Gaussian, and returns the squared Mahalanobis distance of its innovation. */
  double update(double[] g) {
    double distance = PlanarGaussian.update(g, a1, b1, residual1 - shift(g, a1, b1), noise1);
    return rows == 1
        ? distance
        : distance + PlanarGaussian.update(g, a2, b2, residual2 - shift(g, a2, b2), noise2);
  }

  /** Adds H′R⁻¹H to the upper triangle of a 2 × 2 matrix. */
  void addInformation(double[] weight) {
    double first = 1 / noise1;
    double second = 1 / noise2;
    weight[0] += a1 * a1 * first + a2 * a2 * second;
    weight[1] += a1 * b1 * first + a2 * b2 * second;
    weight[2] += b1 * b1 * first + b2 * b2 * second;
  }

  private double shift(double[] g, double a, double b) {
    return a * (g[PlanarGaussian.X] - x) + b * (g[PlanarGaussian.Y] - y);
  }
}
