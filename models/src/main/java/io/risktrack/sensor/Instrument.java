package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import io.risktrack.math.StudentT;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * A sensor as a model uses it: by name, and with its flaws. A filter's state is the target's own
 * components, followed by the biases of all of the model's instruments.
 *
 * @param visible how many components are the target's own
 * @param bias the index of the first field's bias in the state, or {@link #UNBIASED}
 * @param tails the degrees of freedom of Student-t noise; infinite for Gaussian noise
 * @param gate the Mahalanobis distance beyond which a measurement is an outlier; may be infinite
 */
public record Instrument(
    String name, Sensor sensor, int visible, int bias, double tails, double gate) {
  public static final int UNBIASED = -1;

  /** An instrument with no bias, no tails and no gate. */
  public static Instrument plain(String name, Sensor sensor, int visible) {
    return new Instrument(
        name, sensor, visible, UNBIASED, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** The same name and flaws on another sensor. */
  public Instrument with(Sensor other) {
    return new Instrument(name, other, visible, bias, tails, gate);
  }

  public boolean hasTails() {
    return tails != Double.POSITIVE_INFINITY;
  }

  public boolean hasGate() {
    return gate != Double.POSITIVE_INFINITY;
  }

  /** The values expected of a whole state, bias included. */
  public double[] observe(double[] state, Place at) {
    double[] values = sensor.observe(own(state), at);
    for (int i = 0; bias != UNBIASED && i < values.length; i++) {
      values[i] += state[bias + sensor.slot(i)];
    }
    return values;
  }

  public SimpleMatrix jacobian(double[] state, Place at) {
    SimpleMatrix own = sensor.jacobian(own(state), at);
    SimpleMatrix whole = Matrices.resize(own, own.getNumRows(), state.length);
    for (int i = 0; bias != UNBIASED && i < own.getNumRows(); i++) {
      whole.set(i, bias + sensor.slot(i), 1);
    }
    return whole;
  }

  /**
   * The log density of this instrument's kind of noise, at unit scale and up to a constant.
   *
   * @param distance the squared Mahalanobis distance of a residual with this many fields
   */
  public double logDensity(double distance, int fields) {
    return hasTails() ? -(tails + fields) / 2 * StrictMath.log1p(distance / tails) : -distance / 2;
  }

  /**
   * The factor by which its tails multiply the noise of a residual with this squared distance and
   * this many fields.
   */
  public double widening(double distance, int fields) {
    return StudentT.widening(tails, distance, fields);
  }

  private double[] own(double[] state) {
    return state.length == visible ? state : Arrays.copyOf(state, visible);
  }
}
