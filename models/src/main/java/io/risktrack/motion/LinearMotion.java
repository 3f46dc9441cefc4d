package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** x ← F x + w, once a step, whatever the time between steps. */
public record LinearMotion(List<String> state, SimpleMatrix transition, SimpleMatrix covariance)
    implements Motion {
  @Override
  public double[] advance(double[] x, double dt) {
    return Matrices.elements(transition.mult(Matrices.column(x)));
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return covariance;
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    return transition;
  }

  @Override
  public boolean isLinear() {
    return true;
  }
}
