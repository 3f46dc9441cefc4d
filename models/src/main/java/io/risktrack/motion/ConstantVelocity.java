package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * Straight motion in the plane, disturbed by white acceleration.
 *
 * @param density the acceleration's spectral density on each axis, in m²/s³
 */
public record ConstantVelocity(double density) implements Motion {
  public static final List<String> STATE = List.of("x", "y", "vx", "vy");

  @Override
  public List<String> state() {
    return STATE;
  }

  @Override
  public double[] advance(double[] x, double dt) {
    return new double[] {x[0] + dt * x[2], x[1] + dt * x[3], x[2], x[3]};
  }

  @Override
  public SimpleMatrix noise(double dt) {
    SimpleMatrix noise = Matrices.zeros(4);
    for (int axis = 0; axis < 2; axis++) {
      noise.set(axis, axis, density * dt * dt * dt / 3);
      noise.set(axis, axis + 2, density * dt * dt / 2);
      noise.set(axis + 2, axis, density * dt * dt / 2);
      noise.set(axis + 2, axis + 2, density * dt);
    }
    return noise;
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    SimpleMatrix transition = SimpleMatrix.identity(4);
    transition.set(0, 2, dt);
    transition.set(1, 3, dt);
    return transition;
  }

  @Override
  public boolean isLinear() {
    return true;
  }
}
