package io.risktrack.sensor;

import io.risktrack.math.Matrices;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A linear sensor of a Gaussian process, with noise that may have a memory and may feed the signal.
 *
 * @param colour the covariance of the noise between steps, as a multiple of {@link #noise}; null
 *     for noise that is new at every measurement
 */
public record ColouredSensor(
    Sensor sensor, @Nullable Kernel colour, @Nullable Correlation correlation) implements Sensor {
  /**
   * The covariance of each of the signal's processes (row) with each field's noise (column) k steps
   * earlier: the matrix times lags[k]. After the last lag it shrinks by {@code decay} a step.
   */
  public record Correlation(SimpleMatrix matrix, double[] lags, double decay) {
    public double factor(int lag) {
      int last = lags.length - 1;
      return lag < 0
          ? 0
          : lags[Math.min(lag, last)] * StrictMath.pow(decay, Math.max(0, lag - last));
    }
  }

  /** Any sensor in this form. Most have noise with no memory, which feeds nothing. */
  public static ColouredSensor of(Sensor sensor) {
    return sensor instanceof ColouredSensor coloured
        ? coloured
        : new ColouredSensor(sensor, null, null);
  }

  /** Whether the signal and this noise have a joint distribution, as far as some steps can show. */
  public boolean isPossibleWith(GaussianProcess signal) {
    int steps = 24;
    int processes = signal.kernels().size();
    int size = processes + fields().size();
    SimpleMatrix joint = Matrices.zeros(steps * size);
    for (int now = 0; now < steps; now++) {
      for (int then = 0; then < steps; then++) {
        int lag = Math.abs(now - then);
        for (int i = 0; i < processes; i++) {
          joint.set(now * size + i, then * size + i, signal.kernels().get(i).covariance(lag, lag));
        }
        double memory = colour != null ? colour.covariance(lag, lag) : lag == 0 ? 1 : 0;
        joint.insertIntoThis(
            now * size + processes, then * size + processes, noise().scale(memory));
        if (correlation != null) {
          SimpleMatrix feed = correlation.matrix.scale(correlation.factor(now - then));
          joint.insertIntoThis(now * size, then * size + processes, feed);
          joint.insertIntoThis(then * size + processes, now * size, feed.transpose());
        }
      }
    }
    Matrices.Spectrum spectrum = Matrices.spectrum(joint);
    return spectrum.smallest() > -1e-9 * spectrum.largest();
  }

  @Override
  public List<String> fields() {
    return sensor.fields();
  }

  @Override
  public double[] observe(double[] state, Place at) {
    return sensor.observe(state, at);
  }

  @Override
  public SimpleMatrix noise() {
    return sensor.noise();
  }

  @Override
  public SimpleMatrix jacobian(double[] state, Place at) {
    return sensor.jacobian(state, at);
  }

  @Override
  public boolean isLinear() {
    return true;
  }
}
