package io.risktrack.gaussian;

import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.ModeChances;
import io.risktrack.math.Packer;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Switching;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;

/**
 * The prediction of an interacting multiple model (Blom and Bar-Shalom 1988): the modes' Gaussians
 * are mixed into each mode, and then moved by it. Use one for each thread.
 */
public final class Imm {
  private final GaussianKernel kernel;
  private final List<Motion> motions;
  private final Propagator[] propagators;
  private final ModeChances chances;
  private final double[] shares;
  private final double[] mixedWeights;
  private final double[][] mixed;

  public Imm(Switching motion) {
    kernel = new GaussianKernel(motion.state().size());
    motions = motion.modes();
    propagators =
        motions.stream().map(mode -> new Propagator(kernel, mode)).toArray(Propagator[]::new);
    chances = new ModeChances(motion.dwell());
    shares = new double[count()];
    mixedWeights = new double[count()];
    mixed = new double[count()][kernel.size()];
  }

  public int count() {
    return motions.size();
  }

  public List<Motion> motions() {
    return motions;
  }

  /** The chance of each mode (column) dt seconds after each mode (row). */
  public SimpleMatrix transition(double dt) {
    return new SimpleMatrix(count(), count(), true, chances.after(dt));
  }

  /**
   * Mixes and moves, in place, the modes that lie from an index on. Their arrays may be replaced.
   */
  public void predict(double[] weights, double[][] modes, int first, double dt) {
    mix(weights, modes, first, dt);
    for (int mode = 0; mode < propagators.length; mode++) {
      propagators[mode].predict(modes[first + mode], dt);
    }
  }

  /** The same for Gaussians as matrices. */
  public List<Component> predict(List<Component> modes, double dt) {
    return predict(modes, dt, (mode, belief) -> motions.get(mode).predict(belief, dt));
  }

  /** The same, where the caller moves each mode's Gaussian. */
  public List<Component> predict(
      List<Component> modes, double dt, BiFunction<Integer, Gaussian, Gaussian> move) {
    if (count() == 1) {
      return List.of(new Component(modes.get(0).logWeight(), move.apply(0, modes.get(0).belief())));
    }
    double[] logs = Component.logWeights(modes);
    double total = LogWeights.sum(logs);
    double[] weights = LogWeights.weights(logs);
    double[][] packed =
        modes.stream().map(mode -> Packer.of(mode.belief())).toArray(double[][]::new);
    mix(weights, packed, 0, dt);
    return IntStream.range(0, count())
        .mapToObj(
            mode ->
                new Component(
                    total + StrictMath.log(weights[mode]),
                    move.apply(mode, kernel.unpack(packed[mode]))))
        .toList();
  }

  private void mix(double[] weights, double[][] modes, int first, double dt) {
    int count = shares.length;
    double[] transition = chances.after(dt);
    for (int to = 0; to < count; to++) {
      for (int from = 0; from < count; from++) {
        shares[from] = weights[first + from] * transition[from * count + to];
      }
      mixedWeights[to] = kernel.merge(modes, first, shares, 0, count, mixed[to]);
    }
    for (int mode = 0; mode < count; mode++) {
      double[] spare = modes[first + mode];
      modes[first + mode] = mixed[mode];
      mixed[mode] = spare;
      weights[first + mode] = mixedWeights[mode];
    }
  }
}
