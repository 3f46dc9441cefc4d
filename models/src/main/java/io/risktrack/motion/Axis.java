package io.risktrack.motion;

import io.risktrack.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/**
 * How a position and its velocity move over one step.
 *
 * @param reach the seconds for which the velocity at the step's start carries the position on
 * @param kept the share of that velocity that is left at the step's end
 */
public record Axis(
    double reach, double kept, double placeNoise, double crossNoise, double speedNoise) {
  /** An axis whose velocity never fades, under white acceleration of a spectral density. */
  public static Axis undamped(double density, double dt) {
    return new Axis(dt, 1, density * dt * dt * dt / 3, density * dt * dt / 2, density * dt);
  }

  SimpleMatrix transition() {
    return new SimpleMatrix(2, 2, true, 1, reach, 0, kept);
  }

  SimpleMatrix noise() {
    return new SimpleMatrix(2, 2, true, placeNoise, crossNoise, crossNoise, speedNoise);
  }

  /** A matrix of one axis, for x and y alike. */
  static SimpleMatrix inPlane(SimpleMatrix block) {
    SimpleMatrix whole = Matrices.zeros(4);
    for (int i = 0; i < 4; i++) {
      for (int j = i % 2; j < 4; j += 2) {
        whole.set(i, j, block.get(i / 2, j / 2));
      }
    }
    return whole;
  }
}
