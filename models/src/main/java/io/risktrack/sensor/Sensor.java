package io.risktrack.sensor;

import io.risktrack.math.Angles;
import io.risktrack.math.Matrices;
import java.util.List;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A measurement y = h(x) + v, with Gaussian v. Implementations keep nothing between calls, and use
 * {@link StrictMath} so that every machine gives the same digits.
 *
 * <p>Three methods make a sensor. One that sees where its target is also overrides {@link #locus},
 * and {@link #locate} or {@link #along}. It can then start tracks, and take raw detections. The
 * other defaults serve nearly every sensor.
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

  /** Where one measurement puts its target. */
  default Locus locus() {
    return Locus.NONE;
  }

  /** For a {@link Locus#POINT}: the place that these values point at. */
  default Optional<Place> locate(double[] values, Place at) {
    return Optional.empty();
  }

  /** For a {@link Locus#LINE}: its point at a range. By default the first value is a bearing. */
  default Place along(double[] values, Place at, double range) {
    return at.toward(values[0], range);
  }

  /** For a {@link Locus#HYPERBOLA}: the place of each value's receiver. */
  default List<Place> receivers() {
    return List.of();
  }

  /**
   * The indices of x and y in the state, if the values are just x and y, a bearing, or a bearing
   * and a range, in the plane. Those have closed forms. Null for any other sensor.
   */
  default int @Nullable [] plane() {
    return null;
  }

  /**
   * A better state at which to take the tangent, in a new array, if this one with its residual is
   * far astray. Otherwise null.
   */
  default double @Nullable [] pivot(double[] state, double[] values, double[] residual, Place at) {
    return null;
  }

  /**
   * Writes {@link #observe} and, into rows of zeros, {@link #jacobian}. The rows may be longer than
   * the state. A sensor overrides this and {@link #covariance} only for speed.
   */
  default void linearise(double[] state, Place at, double[] values, double[][] rows) {
    double[] expected = observe(state, at);
    double[] slopes = Matrices.elements(jacobian(state, at));
    for (int i = 0; i < expected.length; i++) {
      values[i] = expected[i];
      System.arraycopy(slopes, i * state.length, rows[i], 0, state.length);
    }
  }

  /** An element of {@link #noise}. */
  default double covariance(int row, int column) {
    return noise().get(row, column);
  }

  /** The covariance of v in each state of a Markov chain. Empty if all have {@link #noise}. */
  default List<SimpleMatrix> noiseByState() {
    return List.of();
  }

  /** A field's index among those of the model's sensor, of which a record may have only some. */
  default int slot(int field) {
    return field;
  }
}
