package io.risktrack.sensor.modifier;

import io.risktrack.math.Matrices;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** A sensor with the noise that one record states, in place of its own. */
public record RecordNoise(Sensor sensor, SimpleMatrix noise) implements Modifier {
  /** A sensor's noise, with each of these sigmas that is above 0. Correlations stay as they are. */
  public static SimpleMatrix of(Sensor sensor, double[] sigmas) {
    SimpleMatrix noise = sensor.noise();
    double[] factors = new double[noise.getNumRows()];
    Arrays.setAll(
        factors,
        i -> i < sigmas.length && sigmas[i] > 0 ? sigmas[i] / Math.sqrt(noise.get(i, i)) : 1);
    return noise.elementMult(Matrices.outer(Matrices.column(factors)));
  }

  @Override
  public Sensor around(Sensor other) {
    return new RecordNoise(other, noise);
  }

  @Override
  public double[] observe(double[] state, Place at) {
    return sensor.observe(state, at);
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    return sensor.jacobian(state, at);
  }

  @Override
  public void linearise(double[] state, Place at, double[] values, double[][] rows) {
    sensor.linearise(state, at, values, rows);
  }

  @Override
  public double covariance(int row, int column) {
    return noise.get(row, column);
  }

  @Override
  public boolean isLinear() {
    return sensor.isLinear();
  }

  @Override
  public int @Nullable [] plane() {
    return sensor.plane();
  }
}
