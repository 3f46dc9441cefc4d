package io.risktrack.association.state;

import io.risktrack.association.coverage.PlaceError;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.Side;
import io.risktrack.association.model.TrackSpace;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Imm;
import io.risktrack.gaussian.Lineariser;
import io.risktrack.gaussian.Tangent;
import io.risktrack.math.Packer;
import io.risktrack.motion.Switching;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Axes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves and updates association's tracks, with the kernel and the IMM that the targets' own filters
 * use. A user's own motion or sensor may throw anything, which costs only the track or the
 * detection in hand. Use one for each thread.
 */
public final class TrackFilter {
  /** The variance of a height that nothing has measured. */
  private static final double UNKNOWN_HEIGHT = 1e8;

  /** No mode is ever ruled out. */
  private static final double LEAST_WEIGHT = 1e-12;

  public final StateLayout layout;
  private final double[] shares;
  private final Axes axes;
  private final double[] birth;
  private final double livelyNoise;
  private final GaussianKernel kernel;
  private final Imm imm;
  private final Lineariser lineariser;
  private final Tangent tangent;
  private final Tangent forecast;
  private final Consumer<String> warnings;

  /**
   * The belief if one detection is the target's.
   *
   * @param densities the detection's density in each mode, times the mode's probability
   * @param innovation of the first value, in the detection's sigmas
   */
  public record Posterior(
      double[][] modes, double[] densities, double density, double innovation) {}

  public TrackFilter(TrackSpace space, Consumer<String> warnings) {
    Switching motion = space.motion();
    int size = motion.state().size();
    this.shares = IntStream.range(0, motion.modes().size()).mapToDouble(motion::share).toArray();
    this.warnings = warnings;
    layout = new StateLayout(motion.state(), space.dimensions(), motion.modes().size());
    axes = Axes.of(motion.state());
    birth = Packer.of(space.birth());
    livelyNoise =
        motion.modes().stream()
            .mapToDouble(mode -> mode.noise(1).get(layout.velocity(), layout.velocity()))
            .max()
            .orElseThrow();
    kernel = new GaussianKernel(size);
    imm = new Imm(motion);
    lineariser = new Lineariser(size);
    tangent = new Tangent(size);
    forecast = new Tangent(size);
  }

  /** The Gaussian of a new track near a place, with this variance in x and in y. */
  public double[] birth(Place place, double variance) {
    double[] g = birth.clone();
    axes.move(g, place);
    for (int i = 0; i < layout.dimensions(); i++) {
      g[layout.index(i, i)] = i == 2 ? UNKNOWN_HEIGHT : variance;
    }
    return g;
  }

  /** A belief with one Gaussian in every mode. */
  public TrackBelief start(double[] g, long time) {
    double[][] modes = new double[shares.length][];
    Arrays.setAll(modes, mode -> g.clone());
    return new TrackBelief(layout, shares.clone(), modes, g.clone(), time);
  }

  /** A Gaussian that was stored under another model or release. What it lacks is as at birth. */
  double[] adopt(double[] g, StateLayout stored) {
    return stored.overwrite(g, layout, birth.clone());
  }

  /** A time that is not later changes nothing. */
  public void predict(TrackBelief belief, long when) {
    if (when > belief.time) {
      try {
        imm.predict(belief.weights, belief.modes, 0, (when - belief.time) / 1e6);
      } catch (RuntimeException failure) {
        warn(failure);
      }
      belief.time = when;
      merge(belief);
    }
  }

  private void merge(TrackBelief belief) {
    kernel.merge(belief.modes, 0, belief.weights, 0, belief.modes.length, belief.merged);
  }

  /** An upper bound on the sum of the position's variances at a time, in any mode. */
  public double widestVariance(TrackBelief belief, long when) {
    double dt = Math.abs(when - belief.time) / 1e6;
    double sigma = 0;
    for (double[] mode : belief.modes) {
      sigma =
          Math.max(
              sigma,
              Math.sqrt(layout.variance(mode, 0))
                  + dt * Math.sqrt(layout.variance(mode, layout.velocity())));
    }
    return sigma * sigma + livelyNoise * dt * dt * dt;
  }

  /** One sigma of a Gaussian's tone, or 0 if the state has none. */
  public double toneSigma(double[] g) {
    return axes.tone() < 0 ? 0 : Math.sqrt(kernel.variance(g, axes.tone()));
  }

  /** What a sensor would report of a state, or null if it cannot say. */
  public double @Nullable [] expect(SensorModel model, Place at, double[] state) {
    try {
      return lineariser.predict(model.instrument(), model.size(), at, state, forecast);
    } catch (RuntimeException failure) {
      warn(failure);
      return null;
    }
  }

  /** The error of a place that is fixed by the values last expected, under the model's noise. */
  public PlaceError placeError(SensorModel model) {
    return PlaceError.of(forecast, model.placing(), layout.dimensions());
  }

  /** The error of the place that a detection fixes, under its own noise. */
  public PlaceError placeError(SensorModel model, Side<?> side, Place fix) {
    return linearise(side, moved(birth, fix), 0)
        ? PlaceError.of(tangent, model.placing(), layout.dimensions())
        : new PlaceError(0, 0);
  }

  /** The place that some expected values fix, or else that of the state. */
  public Place apparentPlace(SensorModel model, double[] expected, Place at, double[] state) {
    try {
      return model.place(expected, at);
    } catch (RuntimeException failure) {
      return axes.place(state);
    }
  }

  /** A copy of a state at another place. */
  public double[] moved(double[] state, Place place) {
    double[] point = Arrays.copyOf(state, kernel.dimension());
    axes.move(point, place);
    return point;
  }

  /**
   * How far a first value may be from the one last expected, before its own noise, and still be in
   * the gate of one of some Gaussians that are dt seconds earlier. Call it once.
   */
  public double reach(SensorModel model, double dt, double[]... gaussians) {
    forecast.rewind(dt, axes);
    Tangent.Row row = forecast.row(0);
    double reach = 0;
    for (double[] g : gaussians) {
      reach =
          Math.max(
              reach,
              Math.abs(row.dot(g) - row.value) + model.gate() * Math.sqrt(kernel.variance(g, row)));
    }
    return reach;
  }

  public double reach(SensorModel model, TrackBelief belief, long when) {
    return reach(model, (when - belief.time) / 1e6, belief.modes);
  }

  /**
   * Updates a Gaussian with a detection that is dt seconds later, which may be negative.
   *
   * @param point the state, at the detection's time, at which to linearise
   * @param gate the largest Mahalanobis distance that counts
   * @return the detection's density; 0 outside the gate
   */
  public double update(double[] g, Side<?> side, double[] point, double dt, double gate) {
    return linearise(side, point, dt) ? update(g, side, gate) : 0;
  }

  private boolean linearise(Side<?> side, double[] point, double dt) {
    try {
      lineariser.linearise(side.measurement(), point, tangent);
    } catch (RuntimeException failure) {
      warn(failure);
      return false;
    }
    tangent.rewind(dt, axes);
    return true;
  }

  /** Tails get a Gaussian's normalising constant, which is Student's own for two values. */
  private double update(double[] g, Side<?> side, double gate) {
    Instrument instrument = side.measurement().instrument();
    double distance = kernel.update(g, tangent, instrument);
    double scale = kernel.determinant();
    for (int i = 0; i < tangent.size(); i++) {
      scale *= 2 * Math.PI;
    }
    return distance <= gate * gate && scale > 0
        ? StrictMath.exp(instrument.logDensity(distance, tangent.size())) / Math.sqrt(scale)
        : 0;
  }

  /** Null if the detection is outside the gate in every mode. */
  public @Nullable Posterior hypothesise(
      TrackBelief belief, Side<?> side, double[] point, double gate) {
    if (!linearise(side, point, (side.detection().time() - belief.time) / 1e6)) {
      return null;
    }
    double[][] modes = new double[belief.modes.length][];
    double[] densities = new double[modes.length];
    double density = 0;
    for (int mode = 0; mode < modes.length; mode++) {
      modes[mode] = belief.modes[mode].clone();
      densities[mode] = belief.weights[mode] * update(modes[mode], side, gate);
      density += densities[mode];
    }
    return density > 0
        ? new Posterior(modes, densities, density, lineariser.firstResidual() / side.sigma(0))
        : null;
  }

  /** Probabilistic data association. What the probabilities leave of 1 is that of a miss. */
  public void update(TrackBelief belief, List<Posterior> posteriors, double[] probabilities) {
    double missed = 1;
    for (double probability : probabilities) {
      missed -= probability;
    }
    double all = 0;
    for (int mode = 0; mode < belief.modes.length; mode++) {
      double total = Math.max(missed, LEAST_WEIGHT) * Math.max(belief.weights[mode], LEAST_WEIGHT);
      for (int k = 0; k < probabilities.length; k++) {
        Posterior posterior = posteriors.get(k);
        double weight = probabilities[k] * posterior.densities[mode] / posterior.density;
        if (weight > 0) {
          total += weight;
          kernel.blend(
              belief.modes[mode], belief.modes[mode], posterior.modes[mode], weight / total);
        }
      }
      belief.weights[mode] = total;
      all += total;
    }
    for (int mode = 0; mode < belief.modes.length; mode++) {
      belief.weights[mode] /= all;
    }
    merge(belief);
  }

  /** The squared Mahalanobis distance between two independent Gaussians, over some components. */
  public double distance(double[] one, double[] other, int first, int count) {
    double[] apart = one.clone();
    for (int i = 0; i < apart.length; i++) {
      apart[i] += i < kernel.dimension() ? -other[i] : other[i];
    }
    tangent.clear();
    for (int i = first; i < first + count; i++) {
      double[] slopes = new double[kernel.dimension()];
      slopes[i] = 1;
      tangent.add(slopes, -slopes[i], slopes, 0);
    }
    return kernel.update(apart, tangent, 1);
  }

  private void warn(RuntimeException failure) {
    warnings.accept(
        "A motion or a sensor failed, so some detections count as clutter: "
            + failure.getClass().getName());
  }
}
