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
  public SimpleMatrix jacobian(double[] x, double dt) {
    double rate = Math.toRadians(dt / 2);
    double half = x[4] * rate;
    double sin = StrictMath.sin(half);
    double cos = StrictMath.cos(half);
    double chord = half == 0 ? dt : dt * sin / half;
    // The chord's derivative by the half turn is a small difference of large terms when that is
    // slight.
    double bend =
        Math.abs(half) < 0.003
            ? dt * half * (half * half / 30 - 1.0 / 3)
            : (dt * cos - chord) / half;
    double east = x[2] * cos + x[3] * sin;
    double north = x[3] * cos - x[2] * sin;
    double along = cos * cos - sin * sin;
    double across = 2 * sin * cos;
    return Matrices.of(
        new double[] {1, 0, chord * cos, chord * sin, rate * (bend * east + chord * north)},
        new double[] {0, 1, -chord * sin, chord * cos, rate * (bend * north - chord * east)},
        new double[] {0, 0, along, across, 2 * rate * (north * cos - east * sin)},
        new double[] {0, 0, -across, along, -2 * rate * (east * cos + north * sin)},
        new double[] {0, 0, 0, 0, 1});
  }

  @Override
  public SimpleMatrix noise(double dt) {
    SimpleMatrix noise = Matrices.resize(new ConstantVelocity(density).noise(dt), 5, 5);
    noise.set(4, 4, turnDensity * dt);
    return noise;
  }
}
