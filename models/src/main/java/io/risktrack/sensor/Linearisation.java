package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/** A measurement as a linear one: residual = jacobian × (x − point) + noise. */
public record Linearisation(
    SimpleMatrix point, SimpleMatrix residual, SimpleMatrix jacobian, SimpleMatrix noise) {
  /** The residual that a state would have. */
  public SimpleMatrix residualAt(SimpleMatrix state) {
    return residual.minus(jacobian.mult(state.minus(point)));
  }

  public Linearisation withNoise(SimpleMatrix other) {
    return new Linearisation(point, residual, jacobian, other);
  }

  /** H′R⁻¹H. */
  public SimpleMatrix information() {
    return Matrices.symmetric(jacobian.transpose().mult(Matrices.solve(noise, jacobian)));
  }
}
