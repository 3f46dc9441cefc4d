package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import io.risktrack.math.Polynomial;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** y = p(x) + v, for a scalar state. */
public record PolynomialSensor(List<String> fields, Polynomial polynomial, SimpleMatrix noise)
    implements Sensor {
  @Override
  public double[] observe(double[] state, Place at) {
    return new double[] {polynomial.value(state[0])};
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    return Matrices.column(polynomial.slope(state[0]));
  }
}
