package io.risktrack.gaussian;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Linearisation;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.Arrays;

/**
 * {@link Measurement#linearise} into a {@link Tangent}, with no matrices. Use one for each thread.
 */
public final class Lineariser {
  private final int dimension;
  private double[] own = {};
  private double[] expected = {};
  private double[] residual = {};
  private double[][] jacobian = {};

  /** The unit lower triangle L of the noise L D L′, with D on its diagonal. */
  private double[][] factor = {};

  public Lineariser(int dimension) {
    this.dimension = dimension;
  }

  /** Takes the tangent at a state, which may have more numbers behind it. */
  public void linearise(Measurement given, double[] state, Tangent tangent) {
    Measurement measurement =
        given.isAmbiguous() ? given.nearestSide(Arrays.copyOf(state, dimension)) : given;
    Sensor sensor = measurement.instrument().sensor();
    int[] plane = sensor.plane();
    if (plane != null
        && plane[0] == 0
        && plane[1] == 1
        && measurement.instrument().bias() == Instrument.UNBIASED
        && inPlane(measurement, state, tangent)) {
      return;
    }
    double[] point = state;
    compare(measurement, point);
    double[] pivot = sensor.pivot(own, measurement.values(), residual, measurement.at());
    if (pivot != null) {
      point = Arrays.copyOf(state, dimension);
      System.arraycopy(pivot, 0, point, 0, pivot.length);
      compare(measurement, point);
    }
    fill(sensor, measurement.values().length, point, tangent);
  }

  /** Takes the tangent of a measurement that a state fits exactly, and returns its values. */
  public double[] predict(
      Instrument instrument, int fields, Place at, double[] state, Tangent tangent) {
    evaluate(instrument, fields, at, state);
    Arrays.fill(residual, 0);
    fill(instrument.sensor(), fields, state, tangent);
    return Arrays.copyOf(expected, fields);
  }

  /** Takes a measurement that is linear already, and whose noise tails have widened by a factor. */
  public void load(Linearisation plain, double widening, Tangent tangent) {
    reserve(plain.residual().getNumRows());
    tangent.clear();
    tangent.widen(widening);
    for (int i = 0; i < residual.length; i++) {
      residual[i] = plain.residual().get(i);
      jacobian[i] = Matrices.elements(plain.jacobian().getRow(i));
      factor[i] = Matrices.elements(plain.noise().getRow(i).divide(widening));
      addIndependent(i, Matrices.elements(plain.point()), tangent);
    }
  }

  /** Rows of x and y alone, with independent errors, need no copies. Returns false at a pivot. */
  private boolean inPlane(Measurement measurement, double[] state, Tangent tangent) {
    Sensor sensor = measurement.instrument().sensor();
    double[] values = measurement.values();
    reserve(values.length);
    for (double[] row : jacobian) {
      row[0] = 0;
      row[1] = 0;
    }
    sensor.linearise(state, measurement.at(), expected, jacobian);
    tangent.clear();
    for (int i = 0; i < values.length; i++) {
      double[] row = jacobian[i];
      double error = values[i] - expected[i];
      residual[i] = sensor.period(i) == 0 ? error : Angles.wrap(error, sensor.period(i));
      tangent.add(
          row[0],
          row[1],
          residual[i] + row[0] * state[0] + row[1] * state[1],
          sensor.covariance(i, i));
    }
    return sensor.pivot(state, values, residual, measurement.at()) == null;
  }

  private void evaluate(Instrument instrument, int fields, Place at, double[] state) {
    reserve(fields);
    for (double[] row : jacobian) {
      Arrays.fill(row, 0);
    }
    own = own.length == instrument.visible() ? own : new double[instrument.visible()];
    System.arraycopy(state, 0, own, 0, own.length);
    instrument.sensor().linearise(own, at, expected, jacobian);
    for (int i = 0; instrument.bias() != Instrument.UNBIASED && i < fields; i++) {
      int bias = instrument.bias() + instrument.sensor().slot(i);
      expected[i] += state[bias];
      jacobian[i][bias] = 1;
    }
  }

  private void compare(Measurement measurement, double[] state) {
    double[] values = measurement.values();
    evaluate(measurement.instrument(), values.length, measurement.at(), state);
    double[] difference = measurement.instrument().sensor().difference(values, expected);
    System.arraycopy(difference, 0, residual, 0, values.length);
  }

  private void fill(Sensor sensor, int fields, double[] point, Tangent tangent) {
    tangent.clear();
    for (int i = 0; i < fields; i++) {
      for (int j = 0; j <= i; j++) {
        factor[i][j] = sensor.covariance(i, j);
      }
      addIndependent(i, point, tangent);
    }
  }

  /** Adds a row, less the part of its error that the rows before it explain. */
  private void addIndependent(int row, double[] point, Tangent tangent) {
    double[] lower = factor[row];
    for (int earlier = 0; earlier < row; earlier++) {
      for (int k = 0; k < earlier; k++) {
        lower[earlier] -= lower[k] * factor[earlier][k] * factor[k][k];
      }
      if (lower[earlier] != 0) {
        double share = lower[earlier] / factor[earlier][earlier];
        lower[row] -= share * lower[earlier];
        lower[earlier] = share;
        residual[row] -= share * residual[earlier];
        for (int i = 0; i < dimension; i++) {
          jacobian[row][i] -= share * jacobian[earlier][i];
        }
      }
    }
    tangent.add(jacobian[row], residual[row], point, lower[row]);
  }

  /** Makes room for so many rows. */
  private void reserve(int rows) {
    if (rows != residual.length) {
      expected = new double[rows];
      residual = new double[rows];
      jacobian = new double[rows][dimension];
      factor = new double[rows][rows];
    }
  }
}
