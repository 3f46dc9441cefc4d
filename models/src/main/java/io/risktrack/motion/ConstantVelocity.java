package io.risktrack.motion;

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
    return Axis.inPlane(Axis.undamped(density, dt).noise());
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    return Axis.inPlane(Axis.undamped(density, dt).transition());
  }

  @Override
  public boolean isLinear() {
    return true;
  }
}
