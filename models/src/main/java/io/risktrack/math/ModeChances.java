package io.risktrack.math;

import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * The chances of a chain that stays in each mode for an exponential time, and then takes any other
 * with equal chance. Use one for each thread.
 */
public final class ModeChances {
  /** No mode is ever out of reach, so that its weight has a logarithm. */
  private static final double LEAST = 1e-300;

  private final double[] rates;

  /** For each rate, its part in each chance. */
  private final double[][] parts;

  private final double[] chances;
  private double dt = Double.NaN;

  /** The dwell is the mean stay in each mode, in seconds. */
  public ModeChances(double[] dwell) {
    // exp(rates × dt) through the spectrum of the rates, which the stays' roots make symmetric.
    int count = dwell.length;
    SimpleMatrix symmetric = Matrices.zeros(count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count && count > 1; j++) {
        symmetric.set(i, j, (i == j ? -1 : 1.0 / (count - 1)) / Math.sqrt(dwell[i] * dwell[j]));
      }
    }
    Matrices.Spectrum spectrum = Matrices.spectrum(symmetric);
    // The largest rate is that of the steady state, which is 0 but for rounding.
    rates =
        Arrays.stream(spectrum.values())
            .map(rate -> rate == spectrum.largest() ? 0 : Math.min(rate, 0))
            .toArray();
    chances = new double[count * count];
    parts = new double[count][count * count];
    for (int k = 0; k < count; k++) {
      SimpleMatrix vector = spectrum.vectors().getColumn(k);
      Arrays.setAll(
          parts[k],
          n ->
              vector.get(n / count)
                  * vector.get(n % count)
                  * Math.sqrt(dwell[n % count] / dwell[n / count]));
    }
  }

  /**
   * The chance of each mode (column) some seconds after each mode (row), row by row. The array is
   * valid until the next call.
   */
  public double[] after(double seconds) {
    if (seconds != dt) {
      dt = seconds;
      for (int k = 0; k < rates.length; k++) {
        double decay = rates[k] == 0 ? 1 : StrictMath.exp(rates[k] * dt);
        for (int n = 0; n < chances.length; n++) {
          chances[n] = (k == 0 ? 0 : chances[n]) + decay * parts[k][n];
        }
      }
      for (int n = 0; n < chances.length; n++) {
        chances[n] = chances[n] < LEAST ? LEAST : chances[n];
      }
    }
    return chances;
  }
}
