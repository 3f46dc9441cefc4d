package io.risktrack.filter.kernel;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.GeometricSensor;
import java.util.Arrays;

/**
 * {@link Measurement#linearise} into a {@link Tangent}. The built-in sensors need no matrices for
 * it.
 */
final class Lineariser {
  private final int dimension;
  private double[] residual = {};
  private double[][] jacobian = {};

  /** The unit lower triangle L of the noise L D L′, with D on its diagonal. */
  private double[][] factor = {};

  Lineariser(int dimension) {
    this.dimension = dimension;
  }

  /** Takes the tangent at a state, which may have more numbers behind it. */
  void linearise(Measurement measurement, double[] state, Tangent tangent) {
    tangent.clear();
    Sensor sensor = measurement.instrument().sensor();
    boolean done =
        !measurement.isAmbiguous()
            && (sensor instanceof PlanarSensor planar
                ? planar(measurement, planar, state, tangent)
                : sensor instanceof GeometricSensor geometric
                    && geometric(measurement, geometric, state, tangent));
    if (!done) {
      general(measurement, state, tangent);
    }
  }

  private boolean planar(
      Measurement measurement, PlanarSensor sensor, double[] state, Tangent tangent) {
    double[] values = measurement.values();
    if (sensor.kind() == PlanarSensor.Kind.POSITION) {
      addPlanar(measurement, sensor, 0, 1, 0, values[0], tangent);
      addPlanar(measurement, sensor, 1, 0, 1, values[1], tangent);
      return true;
    }
    double x = state[sensor.east()];
    double y = state[sensor.north()];
    double east = x - measurement.at().x();
    double north = y - measurement.at().y();
    double square = east * east + north * north;
    int bias = measurement.instrument().bias();
    double offset = bias == Instrument.UNBIASED ? 0 : state[bias];
    double turn = Angles.wrap(values[0] - offset - Angles.bearing(east, north), 360);
    if (sensor.isAstray(turn) || square < PlanarSensor.BLIND_RANGE) {
      return false;
    }
    double rate = Math.toDegrees(1) / square;
    addPlanar(
        measurement,
        sensor,
        0,
        rate * north,
        -rate * east,
        turn + offset + rate * (north * x - east * y),
        tangent);
    if (values.length > 1) {
      double range = Math.sqrt(square);
      addPlanar(
          measurement,
          sensor,
          1,
          east / range,
          north / range,
          values[1] - range + (east * x + north * y) / range,
          tangent);
    }
    return true;
  }

  private static void addPlanar(
      Measurement measurement,
      PlanarSensor sensor,
      int field,
      double east,
      double north,
      double value,
      Tangent tangent) {
    double sigma = sensor.sigma()[field];
    tangent.add(sensor.east(), east, sensor.north(), north, value, sigma * sigma);
    if (measurement.instrument().bias() != Instrument.UNBIASED) {
      tangent.addBias(measurement.instrument().bias() + field);
    }
  }

  private boolean geometric(
      Measurement measurement, GeometricSensor sensor, double[] state, Tangent tangent) {
    double[] values = measurement.values();
    reserve(values.length);
    sensor.linearise(state, measurement.at(), residual, jacobian);
    int bias = measurement.instrument().bias();
    for (int i = 0; i < values.length; i++) {
      double difference = values[i] - residual[i];
      if (bias != Instrument.UNBIASED) {
        difference -= state[bias + sensor.slot(i)];
        jacobian[i][bias + sensor.slot(i)] = 1;
      }
      residual[i] = sensor.period(i) == 0 ? difference : Angles.wrap(difference, sensor.period(i));
    }
    if (sensor.isAstray(values, residual)) {
      return false;
    }
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j <= i; j++) {
        factor[i][j] = sensor.covariance(i, j);
      }
      addIndependent(i, state, tangent);
    }
    return true;
  }

  private void general(Measurement measurement, double[] state, Tangent tangent) {
    Linearisation plain = measurement.linearise(Matrices.column(Arrays.copyOf(state, dimension)));
    double[] point = Matrices.elements(plain.point());
    int size = plain.residual().getNumRows();
    reserve(size);
    for (int i = 0; i < size; i++) {
      residual[i] = plain.residual().get(i);
      System.arraycopy(plain.jacobian().getDDRM().data, i * dimension, jacobian[i], 0, dimension);
      System.arraycopy(plain.noise().getDDRM().data, i * size, factor[i], 0, size);
      addIndependent(i, point, tangent);
    }
  }

  /** Adds a row, less the part of its error that the rows before it explain. */
  private void addIndependent(int row, double[] point, Tangent tangent) {
    double[] own = factor[row];
    for (int earlier = 0; earlier < row; earlier++) {
      for (int k = 0; k < earlier; k++) {
        own[earlier] -= own[k] * factor[earlier][k] * factor[k][k];
      }
      if (own[earlier] != 0) {
        double share = own[earlier] / factor[earlier][earlier];
        own[row] -= share * own[earlier];
        own[earlier] = share;
        residual[row] -= share * residual[earlier];
        for (int i = 0; i < dimension; i++) {
          jacobian[row][i] -= share * jacobian[earlier][i];
        }
      }
    }
    tangent.add(jacobian[row], residual[row], point, own[row]);
  }

  /** Makes room for so many rows, with slopes of 0. */
  private void reserve(int rows) {
    if (rows > residual.length) {
      residual = new double[rows];
      jacobian = new double[rows][dimension];
      factor = new double[rows][rows];
    }
    for (int i = 0; i < rows; i++) {
      Arrays.fill(jacobian[i], 0);
    }
  }
}
