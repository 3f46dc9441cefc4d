package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * Motion that jumps between modes of one state. It stays in each mode for an exponential time, then
 * takes any other with equal chance.
 *
 * @param dwell the mean stay in each mode, in seconds
 */
public record Switching(List<Motion> modes, double[] dwell) implements Dynamics {
  /** A single mode that is never left. */
  public static Switching only(Motion mode) {
    return new Switching(List.of(mode), new double[] {1});
  }

  @Override
  public List<String> state() {
    return modes.get(0).state();
  }

  /** The share of time spent in a mode in the long run. */
  public double share(int mode) {
    return dwell[mode] / Arrays.stream(dwell).sum();
  }

  /** The chance of each mode (column) dt seconds after each mode (row). */
  public SimpleMatrix transition(double dt) {
    // exp(rates × dt) through the spectrum of the rates, which the stays' roots make symmetric.
    int count = modes.size();
    SimpleMatrix rates = Matrices.zeros(count);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count && count > 1; j++) {
        rates.set(i, j, (i == j ? -1 : 1.0 / (count - 1)) / Math.sqrt(dwell[i] * dwell[j]));
      }
    }
    SimpleMatrix chances = Matrices.spectrum(rates).map(r -> StrictMath.exp(Math.min(r, 0) * dt));
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        chances.set(i, j, Math.max(1e-300, chances.get(i, j) * Math.sqrt(dwell[j] / dwell[i])));
      }
    }
    return chances;
  }
}
