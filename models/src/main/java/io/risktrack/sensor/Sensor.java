package io.risktrack.sensor;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * A measurement y = h(x) + v, with Gaussian v. Implementations keep nothing between calls, and use
 * {@link StrictMath} so that every machine gives the same digits.
 */
public interface Sensor {
  /** The names of the measured values in a record. */
  List<String> fields();

  /** Returns h(state) in a new array, for the sensor at the given place. */
  double[] observe(double[] state, Place at);

  /** The covariance of v. */
  SimpleMatrix noise();

  /** The derivative of {@link #observe} by the state. */
  default SimpleMatrix jacobian(double[] state, Place at) {
    double[] here = observe(state, at);
    return Matrices.differentiate(x -> difference(observe(x, at), here), state);
  }

  /** The span after which a field wraps, such as 360 for a bearing, or 0 if it does not. */
  default double period(int field) {
    return 0;
  }

  /** Whether h is its Jacobian times the state. */
  default boolean isLinear() {
    return false;
  }

  /** The first values less the second, each the short way round if it wraps. */
  default double[] difference(double[] values, double[] from) {
    double[] difference = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      double plain = values[i] - from[i];
      difference[i] = period(i) == 0 ? plain : Angles.wrap(plain, period(i));
    }
    return difference;
  }
}
