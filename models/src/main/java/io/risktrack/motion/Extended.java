package io.risktrack.motion;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/**
 * A motion with further components behind its own, each an independent Gauss–Markov process. They
 * carry sensor biases, and the turn rate in a mode that does not turn.
 */
public record Extended(Motion base, List<Drift> drifts) implements Motion {
  /** A component with this steady standard deviation, which forgets itself in {@code time} s. */
  public record Drift(String name, double sigma, double time) {
    /**
     * A random walk, whose variance grows by this much a second. It is a process that takes for
     * ever to forget.
     */
    public static Drift walk(String name, double density) {
      double forever = 1e30;
      return new Drift(name, Math.sqrt(density * forever / 2), forever);
    }

    /** The share of itself that it keeps over dt seconds. */
    public double decay(double dt) {
      return StrictMath.exp(-dt / time);
    }

    /** The variance that it gains over dt seconds. */
    public double noise(double dt) {
      return -sigma * sigma * StrictMath.expm1(-2 * dt / time);
    }
  }

  /** The motion itself if there is nothing to add. */
  public static Motion of(Motion base, List<Drift> drifts) {
    return drifts.isEmpty() ? base : new Extended(base, List.copyOf(drifts));
  }

  /** The steady distribution of the drifts. */
  public static Gaussian steady(List<Drift> drifts) {
    return Gaussian.aboutZero(drifts.stream().mapToDouble(Drift::sigma).toArray());
  }

  @Override
  public List<String> state() {
    return Stream.concat(base.state().stream(), drifts.stream().map(Drift::name)).toList();
  }

  @Override
  public double[] advance(double[] x, double dt) {
    int own = x.length - drifts.size();
    double[] next = Arrays.copyOf(base.advance(Arrays.copyOf(x, own), dt), x.length);
    for (int i = own; i < x.length; i++) {
      next[i] = drifts.get(i - own).decay(dt) * x[i];
    }
    return next;
  }

  @Override
  public SimpleMatrix noise(double dt) {
    return extend(base.noise(dt), d -> d.noise(dt));
  }

  @Override
  public SimpleMatrix jacobian(double[] x, double dt) {
    return extend(base.jacobian(Arrays.copyOf(x, x.length - drifts.size()), dt), d -> d.decay(dt));
  }

  @Override
  public boolean isLinear() {
    return base.isLinear();
  }

  private SimpleMatrix extend(SimpleMatrix block, ToDoubleFunction<Drift> diagonal) {
    int own = block.getNumRows();
    SimpleMatrix whole = Matrices.resize(block, own + drifts.size(), own + drifts.size());
    for (int i = 0; i < drifts.size(); i++) {
      whole.set(own + i, own + i, diagonal.applyAsDouble(drifts.get(i)));
    }
    return whole;
  }
}
