package io.risktrack.motion;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/**
 * A step x ← f(x, dt) + w, with Gaussian w. Implementations keep nothing between calls, and use
 * {@link StrictMath} so that every machine gives the same digits.
 */
public interface Motion extends Dynamics {
  /** Returns f(state, dt) in a new array. */
  double[] advance(double[] state, double dt);

  /** The covariance of w over dt seconds. */
  SimpleMatrix noise(double dt);

  /** The derivative of {@link #advance} by the state. */
  default SimpleMatrix jacobian(double[] state, double dt) {
    return Matrices.differentiate(x -> advance(x, dt), state);
  }

  /** Whether f is its Jacobian times the state. */
  default boolean isLinear() {
    return false;
  }

  /** The extended Kalman filter's prediction. */
  default Gaussian predict(Gaussian belief, double dt) {
    double[] mean = belief.centre();
    return new Gaussian(
        Matrices.column(advance(mean, dt)),
        Matrices.sandwich(jacobian(mean, dt), belief.covariance()).plus(noise(dt)));
  }
}
