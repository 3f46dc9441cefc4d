package io.risktrack.initiation;

import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.Space;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Starts a track from any geometric sensors, with the measurements of a step and of those before
 * it.
 */
public final class BatchInitiator {
  /** A rival place must cost this much more, in log likelihood, to be ruled out. */
  private static final double DECISIVE = 4;

  /**
   * A fix's error must be under this share of its distance from the sensors, or no tangent holds.
   */
  private static final double SHARP = 0.25;

  /** One sigma of what nothing has measured yet: a height in metres, and a tone in hertz. */
  private static final double UNKNOWN_HEIGHT = 20_000;

  private static final double UNKNOWN_TONE = 1e5;

  private final double[] spread;
  private final double @Nullable [] height;
  private final Motion motion;
  private final Axes axes;
  private final Gaussian biases;

  /**
   * A minimum of the batch's cost, which is its negative log likelihood up to a constant.
   *
   * @param agreeing how many of the values are no outliers
   */
  public record Solution(Gaussian belief, double cost, int agreeing, int values) {}

  /**
   * Makes an initiator.
   *
   * @param spread one sigma of each of the target's own components about zero, but for its place
   * @param height the lowest and highest z at which a target starts, if that is known
   * @param motion of those components. Its noise says how far an earlier step is to be trusted.
   */
  public BatchInitiator(
      double[] spread, double @Nullable [] height, Motion motion, Gaussian biases) {
    this.spread = spread;
    this.height = height;
    this.motion = motion;
    this.axes = Axes.of(motion.state());
    this.biases = biases;
  }

  /** A part for each side of a step's first bearing, and each band of range between these edges. */
  public Optional<InitialBelief> bands(List<Measurement> step, double[] edges) {
    return IntStream.range(0, step.size())
        .filter(i -> Guesses.isBearing(step.get(i)))
        .boxed()
        .findFirst()
        .map(i -> new InitialBelief(bands(step.get(i), edges), Set.of(i)))
        .filter(belief -> !belief.parts().isEmpty());
  }

  private List<Gaussian> bands(Measurement bearing, double[] edges) {
    Space space =
        Objects.requireNonNullElse(
            Space.of(Modifier.bare(bearing.instrument().sensor())),
            new Space(axes, Earth.FLAT, Double.NaN));
    List<Gaussian> parts = new ArrayList<>();
    for (Measurement side : bearing.sides()) {
      for (int band = 1; band < edges.length; band++) {
        double middle = (edges[band - 1] + edges[band]) / 2;
        Sensor ranging =
            SpatialSensor.of(space, List.of(Quantity.RANGE), (edges[band] - edges[band - 1]) / 2);
        Measurement guess =
            Measurement.of(
                Instrument.plain("", ranging, side.instrument().visible()), side.at(), middle);
        List<TimedMeasurement> both =
            List.of(new TimedMeasurement(0, side), new TimedMeasurement(0, guess));
        new Batch(both, motion, axes, precision(List.of(side), middle / 10))
            .solve(mean(List.of(side), Guesses.along(side, middle)), 0)
            .ifPresent(found -> parts.add(found.belief()));
      }
    }
    return parts;
  }

  /**
   * The place that some measurements fix, oldest first, unless they leave it vague or allow a
   * second.
   */
  public Optional<Solution> fix(List<TimedMeasurement> recent) {
    List<Measurement> all = recent.stream().map(TimedMeasurement::measurement).toList();
    boolean direct = all.stream().anyMatch(measurement -> Guesses.locate(measurement).isPresent());
    // An outlier shows only among more values than unknowns. A known height is one of them.
    int needed =
        direct
            ? 2
            : axes.dimensions()
                + (all.stream().anyMatch(BatchInitiator::mayBeOutlier)
                    ? (height != null ? 1 : 2)
                    : 0);
    if (all.stream().mapToInt(measurement -> measurement.values().length).sum() < needed) {
      return Optional.empty();
    }
    Guesses guesses = Guesses.of(all, axes.dimensions());
    Batch batch = new Batch(recent, motion, axes, precision(all, UNKNOWN_HEIGHT));
    List<Place> sensors = Guesses.sensors(all);
    ToDoubleFunction<Solution> cost =
        found -> found.cost() + (isOnUnlikelySide(found, all, sensors) ? 1.5 * DECISIVE : 0);
    List<Solution> found =
        guesses.places().stream()
            .flatMap(place -> batch.solve(mean(all, place), guesses.doubt()).stream())
            .filter(each -> !isUnderground(each.belief().centre(), all))
            .sorted(Comparator.comparingDouble(cost))
            .toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Solution best = found.get(0);
    boolean rivalled =
        !direct
            && found.stream()
                .anyMatch(
                    other ->
                        cost.applyAsDouble(other) < cost.applyAsDouble(best) + DECISIVE
                            && areApart(best, other));
    double error = Math.sqrt(axes.placeVariance(best.belief(), 2));
    boolean sharp =
        direct
            || error < SHARP * Guesses.mean(sensors, axes.place(best.belief().centre())::distance);
    return !rivalled
            && sharp
            && best.agreeing() >= needed
            && 3 * best.agreeing() >= 2 * best.values()
        ? Optional.of(best)
        : Optional.empty();
  }

  /**
   * Whether a state is below all the sensors of some distances, and below a prior that is above
   * them. Distances fit that mirror image as well as the target, and a filter never leaves it.
   */
  public boolean isUnderground(double[] state, List<Measurement> all) {
    if (height == null
        || all.isEmpty()
        || axes.place(state).z() >= height[0]
        || !all.stream().allMatch(Measurement::isDistance)) {
      return false;
    }
    double middle = (height[0] + height[1]) / 2;
    double z = axes.place(state).z();
    return Guesses.sensors(all).stream().allMatch(sensor -> z < sensor.z() && sensor.z() < middle);
  }

  private static boolean mayBeOutlier(Measurement measurement) {
    return measurement.isDistance()
        || measurement.instrument().hasTails()
        || measurement.instrument().hasGate();
  }

  private boolean areApart(Solution best, Solution other) {
    SimpleMatrix apart = other.belief().mean().minus(best.belief().mean());
    return Arrays.stream(axes.position(), 0, axes.dimensions())
        .anyMatch(
            i ->
                apart.get(i) * apart.get(i) > Batch.OUTLIER * best.belief().covariance().get(i, i));
  }

  /**
   * Sensors that lie in one level cannot tell above from below. A target is above them, unless the
   * wave is sound in water.
   */
  private boolean isOnUnlikelySide(Solution found, List<Measurement> all, List<Place> sensors) {
    if (axes.dimensions() == 2
        || height != null
        || all.stream().noneMatch(Measurement::isDistance)) {
      return false;
    }
    boolean underwater =
        all.stream()
            .map(measurement -> measurement.instrument().sensor())
            .filter(sensor -> sensor.locus() == Locus.HYPERBOLA)
            .map(sensor -> Space.of(Modifier.bare(sensor)))
            .anyMatch(space -> space != null && Math.abs(space.waveSpeed() - 1500) < 150);
    double z = axes.place(found.belief().centre()).z();
    return sensors.stream().allMatch(sensor -> underwater ? z > sensor.z() : z < sensor.z());
  }

  /** The prior's mean, with the target at a place. */
  private double[] mean(List<Measurement> all, Place place) {
    double[] mean = new double[spread.length + biases.dimension()];
    axes.move(mean, place);

    if (height != null) {
      mean[axes.position()[2]] = (height[0] + height[1]) / 2;
    }
    if (axes.tone() >= 0) {
      mean[axes.tone()] = tone(all);
    }
    return mean;
  }

  private SimpleMatrix precision(List<Measurement> all, double unknownHeight) {
    double[] sigma = spread.clone();
    sigma[axes.position()[0]] = Double.POSITIVE_INFINITY;
    sigma[axes.position()[1]] = Double.POSITIVE_INFINITY;

    if (axes.dimensions() == 3) {
      sigma[axes.position()[2]] = height != null ? (height[1] - height[0]) / 3 : unknownHeight;
    }
    if (axes.tone() >= 0) {
      sigma[axes.tone()] = tone(all) > 0 ? tone(all) : UNKNOWN_TONE;
    }
    Gaussian whole = Gaussian.aboutZero(sigma).append(biases);
    return SimpleMatrix.diag(
        IntStream.range(0, whole.dimension())
            .mapToDouble(i -> 1 / Math.max(whole.covariance().get(i, i), 1e-12))
            .toArray());
  }

  /** The latest tone that was heard, or 0. */
  private static double tone(List<Measurement> all) {
    double tone = 0;
    for (Measurement measurement : all) {
      tone = Guesses.value(measurement, Quantity.FREQUENCY, tone);
    }
    return tone;
  }
}
