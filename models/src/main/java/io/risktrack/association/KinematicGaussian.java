package io.risktrack.association;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * A Gaussian over position and velocity in any number of dimensions, changed in place. It uses no
 * matrix objects, because association updates a copy for every pair of a track and a detection.
 */
final class KinematicGaussian {
  /** The variance of a height that nothing has measured. */
  private static final double UNKNOWN_HEIGHT = 1e8;

  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** The position, then the velocity. */
  final double[] mean;

  /** Row by row. */
  final double[] covariance;

  KinematicGaussian(double[] mean, double[] covariance) {
    this.mean = mean;
    this.covariance = covariance;
  }

  /** At a position, with a velocity of about zero. The arguments are variances. */
  static KinematicGaussian at(double[] position, double ofPosition, double ofVelocity) {
    int size = 2 * position.length;
    double[] covariance = new double[size * size];
    for (int i = 0; i < size; i++) {
      covariance[i * (size + 1)] =
          i >= position.length
              ? ofVelocity
              : i == 2 ? UNKNOWN_HEIGHT * Math.signum(ofPosition) : ofPosition;
    }
    return new KinematicGaussian(Arrays.copyOf(position, size), covariance);
  }

  /** The Gaussian with the moments of a mixture. The weights need not sum to 1. */
  static KinematicGaussian merge(KinematicGaussian[] parts, double[] weights) {
    int size = parts[0].mean.length;
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    double[] mean = parts[0].mean.clone();
    double[] covariance = new double[size * size];
    for (int k = 1; k < parts.length; k++) {
      for (int i = 0; i < size; i++) {
        mean[i] += weights[k] / total * (parts[k].mean[i] - parts[0].mean[i]);
      }
    }
    for (int k = 0; k < parts.length; k++) {
      double weight = weights[k] / total;
      double[] centre = parts[k].mean;
      for (int i = 0; i < size && weight > 0; i++) {
        for (int j = 0; j < size; j++) {
          covariance[i * size + j] +=
              weight
                  * (parts[k].covariance[i * size + j]
                      + (centre[i] - mean[i]) * (centre[j] - mean[j]));
        }
      }
    }
    return new KinematicGaussian(mean, covariance);
  }

  int dimensions() {
    return mean.length / 2;
  }

  KinematicGaussian copy() {
    return new KinematicGaussian(mean.clone(), covariance.clone());
  }

  /** The sum of the position's variances, but for its height's. */
  double positionVariance() {
    return trace(0);
  }

  /** The same of the velocity. */
  double velocityVariance() {
    return trace(dimensions());
  }

  private double trace(int from) {
    double sum = 0;
    for (int i = from; i < from + Math.min(2, dimensions()); i++) {
      sum += covariance[i * (mean.length + 1)];
    }
    return sum;
  }

  /** Moves on by dt seconds at constant velocity, under white acceleration of this density. */
  void predict(double noise, double dt) {
    int size = mean.length;
    int half = size / 2;
    for (int i = 0; i < half; i++) {
      mean[i] += dt * mean[i + half];
      for (int j = 0; j < size; j++) {
        covariance[i * size + j] += dt * covariance[(i + half) * size + j];
      }
    }
    for (int i = 0; i < half; i++) {
      for (int j = 0; j < size; j++) {
        covariance[j * size + i] += dt * covariance[j * size + i + half];
      }
    }
    for (int i = 0; i < half; i++) {
      covariance[i * size + i] += noise * dt * dt * dt / 3;
      covariance[i * size + i + half] += noise * dt * dt / 2;
      covariance[(i + half) * size + i] += noise * dt * dt / 2;
      covariance[(i + half) * size + i + half] += noise * dt;
    }
  }

  /** Whether an observation's first value is within a gate, which is a squared distance. */
  boolean mayGate(LinearObservation observation, double dt, double gate) {
    double[] row = row(observation, 0, dt);
    double innovation = innovation(observation, 0, row);
    double variance = 1;
    for (int i = 0; i < row.length; i++) {
      for (int j = 0; j < row.length && row[i] != 0; j++) {
        variance += row[i] * covariance[i * row.length + j] * row[j];
      }
    }
    return innovation * innovation <= gate * variance;
  }

  /**
   * The Kalman update, one value at a time.
   *
   * @param dt the seconds by which the observation is later than this state, which may be negative
   * @param gate the largest squared Mahalanobis distance that counts
   * @return the observation's density, for each cell of one sigma; 0 outside the gate
   */
  double update(LinearObservation observation, double dt, double gate) {
    int size = mean.length;
    double[] cross = new double[size];
    double distance = 0;
    double scale = 1;
    for (int value = 0; value < observation.rows().length; value++) {
      double[] row = row(observation, value, dt);
      double innovation = innovation(observation, value, row);
      double variance = 1;
      for (int i = 0; i < size; i++) {
        cross[i] = 0;
        for (int j = 0; j < size; j++) {
          cross[i] += covariance[i * size + j] * row[j];
        }
        variance += row[i] * cross[i];
      }
      distance += innovation * innovation / variance;
      if (!(distance <= gate && variance > 0)) {
        return 0;
      }
      scale *= ROOT_TWO_PI * Math.sqrt(variance);
      double precision = 1 / variance;
      for (int i = 0; i < size; i++) {
        mean[i] += cross[i] * precision * innovation;
        for (int j = 0; j < size; j++) {
          covariance[i * size + j] -= cross[i] * cross[j] * precision;
        }
      }
    }
    return StrictMath.exp(-distance / 2) / scale;
  }

  /** A row of the observation, on the state of dt seconds before it. */
  private double[] row(LinearObservation observation, int value, double dt) {
    if (dt == 0) {
      return observation.rows()[value];
    }
    double[] row = observation.rows()[value].clone();
    for (int i = 0; i < dimensions(); i++) {
      row[i + dimensions()] += dt * row[i];
    }
    return row;
  }

  private double innovation(LinearObservation observation, int value, double[] row) {
    double innovation = observation.residual()[value];
    for (int i = 0; i < row.length; i++) {
      innovation -= row[i] * mean[i] - observation.rows()[value][i] * observation.point()[i];
    }
    return innovation;
  }

  /**
   * The squared Mahalanobis distance from an independent Gaussian, over some components. It has as
   * many degrees of freedom as there are components.
   */
  double distance(KinematicGaussian other, int from, int to) {
    int count = to - from;
    double[] difference = new double[count];
    double[][] sum = new double[count][count];
    for (int i = 0; i < count; i++) {
      difference[i] = mean[from + i] - other.mean[from + i];
      for (int j = 0; j < count; j++) {
        int index = (from + i) * mean.length + from + j;
        sum[i][j] = covariance[index] + other.covariance[index];
      }
    }
    // Gaussian elimination: each component adds what the earlier ones do not explain.
    double distance = 0;
    for (int k = 0; k < count; k++) {
      distance += difference[k] * difference[k] / sum[k][k];
      for (int i = k + 1; i < count; i++) {
        double factor = sum[i][k] / sum[k][k];
        difference[i] -= factor * difference[k];
        for (int j = k + 1; j < count; j++) {
          sum[i][j] -= factor * sum[k][j];
        }
      }
    }
    return distance;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(mean, out);
    Binary.write(covariance, out);
  }

  static KinematicGaussian read(DataInput in) throws IOException {
    return new KinematicGaussian(Binary.readDoubles(in), Binary.readDoubles(in));
  }
}
