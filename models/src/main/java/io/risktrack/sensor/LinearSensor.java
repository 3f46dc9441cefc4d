package io.risktrack.sensor;

import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * y = H x + v.
 *
 * @param wrap the span after which every field wraps, or 0
 */
public record LinearSensor(
    List<String> fields, SimpleMatrix matrix, SimpleMatrix noise, double wrap) implements Sensor {
  @Override
  public double[] observe(double[] state, Place at) {
    double[] values = new double[fields.size()];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < state.length; j++) {
        values[i] += matrix.get(i, j) * state[j];
      }
    }
    return values;
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    return matrix;
  }

  @Override
  public double period(int field) {
    return wrap;
  }

  @Override
  public boolean isLinear() {
    return wrap == 0;
  }
}
