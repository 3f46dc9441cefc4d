package io.risktrack.motion;

import io.risktrack.math.Matrices;
import io.risktrack.math.Polynomial;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** A scalar x ← p(x) + w, once a step. */
public record PolynomialMotion(List<String> state, Polynomial polynomial, SimpleMatrix covariance)
    implements Motion {
  @Override
  public double[] advance(double[] x, double dt) {
    return new double[] {polynomial.value(x[0])};
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return covariance;
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    return Matrices.column(polynomial.slope(x[0]));
  }
}
