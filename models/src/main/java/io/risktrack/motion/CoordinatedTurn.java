package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * Motion at a steady speed along an arc. The turn rate, in degrees a second clockwise, is the fifth
 * component of the state.
 *
 * @param density white acceleration on each axis, in m²/s³
 * @param turnDensity how fast the turn rate wanders, in deg²/s³
 */
public record CoordinatedTurn(double density, double turnDensity) implements Motion {
  public static final List<String> STATE = List.of("x", "y", "vx", "vy", "turn_rate");

  @Override
  public List<String> state() {
    return STATE;
  }

  @Override
  public double[] advance(double[] x, double dt) {
    // The chord of an arc points half way through the turn, and is sinc(half) times as long.
    double half = Math.toRadians(x[4]) * dt / 2;
    double sin = StrictMath.sin(half);
    double cos = StrictMath.cos(half);
    double chord = half == 0 ? dt : dt * sin / half;
    double east = x[2] * cos + x[3] * sin;
    double north = x[3] * cos - x[2] * sin;
    return new double[] {
      x[0] + chord * east,
      x[1] + chord * north,
      east * cos + north * sin,
      north * cos - east * sin,
      x[4]
    };
  }

  @Override
  public SimpleMatrix noise(double dt) {
    SimpleMatrix noise = Matrices.resize(new ConstantVelocity(density).noise(dt), 5, 5);
    noise.set(4, 4, turnDensity * dt);
    return noise;
  }
}
