package io.risktrack.track;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Lineariser;
import io.risktrack.gaussian.Tangent;
import io.risktrack.sensor.Measurement;
import java.util.Arrays;

/**
 * The error of a track that best explains its sensors' residuals. A manoeuvre leaves the track
 * behind, which all of them see alike. What remains after this fit is where they disagree with each
 * other. Use one for each thread.
 */
final class OffsetFit {
  /** The track's error may have this many times the variance that the filter claims. */
  private static final double DOUBT = 400;

  private final GaussianKernel kernel;
  private final Tangent tangent;
  private final double[] zero;
  private final double[] slopes;
  private final double[] track;
  private final double[] offset;
  private int whole;
  private Lineariser lineariser = new Lineariser(0);
  private Tangent taken = new Tangent(0);

  OffsetFit(int size) {
    kernel = new GaussianKernel(size);
    tangent = new Tangent(size);
    zero = new double[size];
    slopes = new double[size];
    track = kernel.newGaussian();
    offset = kernel.newGaussian();
  }

  /** Starts from a track's covariance, row by row. */
  void reset(double[] covariance) {
    Arrays.fill(offset, 0);
    for (int i = 0, k = zero.length; i < zero.length; i++) {
      for (int j = i; j < zero.length; j++, k++) {
        track[k] = covariance[i * zero.length + j];
        offset[k] = DOUBT * track[k];
      }
    }
  }

  /** A measurement's {@link SensorResidual#rows} at a whole state. */
  double[] whitened(Measurement measurement, double[] state) {
    if (whole != state.length) {
      whole = state.length;
      lineariser = new Lineariser(whole);
      taken = new Tangent(whole);
    }
    lineariser.linearise(measurement, state, taken);
    double[] rows = new double[taken.size() * (zero.length + 1)];
    for (int k = 0, next = 0; k < taken.size(); k++) {
      Tangent.Row row = taken.row(k);
      double sigma = Math.sqrt(row.noise);
      rows[next++] = (row.value - row.dot(state)) / sigma;
      for (int i = 0; i < zero.length; i++) {
        rows[next++] = row.slope(i) / sigma;
      }
    }
    return rows;
  }

  void add(SensorResidual sensor) {
    kernel.update(offset, tangentOf(sensor), 1);
  }

  /**
   * The sum over a sensor's fields of the squared gap between it and the others, in the gap's own
   * sigmas (Baarda's test).
   *
   * @param added whether the sensor is part of the fit
   */
  double disagreement(SensorResidual sensor, boolean added) {
    Tangent rows = tangentOf(sensor);
    double sum = 0;
    for (int k = 0; k < rows.size(); k++) {
      Tangent.Row row = rows.row(k);
      double spread = kernel.variance(offset, row);
      double leverage = added ? Math.min(spread / row.noise, 1 - 1e-9) : 0;
      double gap = (row.value - row.dot(offset)) / (1 - leverage);
      double variance = added ? row.noise / (1 - leverage) : row.noise + spread;
      // A tangent is only so good: near a sensor, a large offset leaves a share of itself
      // unexplained.
      double curvature = 0.25 * (row.value - gap);
      sum += gap * gap / (variance + curvature * curvature);
    }
    return sum;
  }

  /**
   * The track has moved since an older measurement, by about its own error, which adds to the
   * noise.
   */
  private Tangent tangentOf(SensorResidual sensor) {
    tangent.clear();
    for (int first = 0; first < sensor.rows.length; first += slopes.length + 1) {
      System.arraycopy(sensor.rows, first + 1, slopes, 0, slopes.length);
      tangent.add(slopes, sensor.rows[first], zero, 1);
      Tangent.Row row = tangent.row(tangent.size() - 1);
      row.noise += sensor.age == 0 ? 0 : kernel.variance(track, row);
    }
    return tangent;
  }
}
