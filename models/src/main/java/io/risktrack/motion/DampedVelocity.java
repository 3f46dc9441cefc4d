package io.risktrack.motion;

import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * Motion in the plane whose velocity fades, so that its speed stays bounded: the integrated
 * Ornstein–Uhlenbeck process. It suits an animal, or a vehicle that works to and fro.
 *
 * @param density the acceleration's spectral density on each axis, in m²/s³
 * @param persistence the seconds in which a velocity fades to 1/e
 */
public record DampedVelocity(double density, double persistence) implements Motion {
  @Override
  public List<String> state() {
    return ConstantVelocity.STATE;
  }

  @Override
  public double[] advance(double[] x, double dt) {
    double lost = lost(dt);
    return new double[] {
      x[0] + persistence * lost * x[2],
      x[1] + persistence * lost * x[3],
      (1 - lost) * x[2],
      (1 - lost) * x[3]
    };
  }

  /** Either axis over a step. */
  public Axis axis(double dt) {
    double a = dt / persistence;
    double lost = lost(dt);
    // The closed form is a small difference of large terms when the step is short.
    double place =
        a < 0.003 ? a * a * a * (1.0 / 3 - a / 4 + 7 * a * a / 60) : a - lost - lost * lost / 2;
    double scale = density * persistence;
    return new Axis(
        persistence * lost,
        1 - lost,
        persistence * persistence * place * scale,
        persistence * lost * lost / 2 * scale,
        lost * (1 - lost / 2) * scale);
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return Axis.inPlane(axis(dt).noise());
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    return Axis.inPlane(axis(dt).transition());
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  private double lost(double dt) {
    return -StrictMath.expm1(-dt / persistence);
  }
}
