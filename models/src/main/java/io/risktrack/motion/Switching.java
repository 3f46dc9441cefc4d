package io.risktrack.motion;

import io.risktrack.math.LogWeights;
import io.risktrack.math.ModeChances;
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

  /** The same modes, each with further components behind its own. */
  public Switching with(List<Extended.Drift> drifts) {
    return new Switching(modes.stream().map(mode -> Extended.of(mode, drifts)).toList(), dwell);
  }

  /** The share of time spent in a mode in the long run. */
  public double share(int mode) {
    return dwell[mode] / Arrays.stream(dwell).sum();
  }

  /** The index of the mode with the most process noise. */
  public int liveliest() {
    return LogWeights.indexOfMax(
        modes.stream().mapToDouble(mode -> mode.noise(1).trace()).toArray());
  }

  /** The chance of each mode (column) dt seconds after each mode (row). */
  public SimpleMatrix transition(double dt) {
    return new SimpleMatrix(dwell.length, dwell.length, true, new ModeChances(dwell).after(dt));
  }
}
