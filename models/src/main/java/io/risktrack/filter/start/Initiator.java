package io.risktrack.filter.start;

import io.risktrack.filter.Step;
import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.prior.Start;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.spatial.Axes;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.Space;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;

/** Starts a track under a {@link FirstMeasurement} prior, from a step and the steps before it. */
public final class Initiator {
  /** A rival place must cost this much more, in log likelihood, to be ruled out. */
  private static final double DECISIVE = 4;

  /**
   * A fix's error must be under this share of its distance from the sensors, or no tangent holds.
   */
  private static final double SHARP = 0.25;

  /** One sigma of what nothing has measured yet: a height in metres, and a tone in hertz. */
  private static final double UNKNOWN_HEIGHT = 20_000;

  private static final double UNKNOWN_TONE = 1e5;

  private final FirstMeasurement prior;
  private final Motion motion;
  private final Axes axes;
  private final Gaussian biases;

  /**
   * A place that measurements fix, with how many of their values agree with it, and how many there
   * are.
   */
  public record Fix(Gaussian belief, int agreeing, int values) {}

  /**
   * The motion is of the target's own components, and its noise says how far an earlier step is to
   * be trusted.
   */
  public Initiator(FirstMeasurement prior, Motion motion, Gaussian biases) {
    this.prior = prior;
    this.motion = motion;
    this.axes = Axes.of(motion.state());
    this.biases = biases;
  }

  /** Whether a start from this step needs more than the plane's closed forms. */
  public static boolean isNeeded(List<String> state, Step step) {
    return state.contains("z")
        || state.contains(Axes.TONE)
        || !step.earlier().isEmpty()
        || step.measurements().stream()
            .map(measurement -> measurement.instrument().sensor())
            .anyMatch(
                sensor -> sensor instanceof SpatialSensor || sensor instanceof DifferenceSensor);
  }

  /**
   * With {@code bank}, a lone bearing may start a track, with a part for each band of range. With a
   * tone it always may.
   */
  public Optional<Start> start(Step step, boolean bank) {
    Optional<Fix> fix = fix(step);
    if (fix.isPresent()) {
      return Optional.of(
          new Start(
              Prior.Mixture.of(fix.get().belief),
              IntStream.range(0, step.measurements().size()).boxed().collect(Collectors.toSet())));
    }
    FirstMeasurement.Range range = prior.range();
    OptionalInt bearing =
        IntStream.range(0, step.measurements().size())
            .filter(i -> Guesses.isBearing(step.measurements().get(i)))
            .findFirst();
    if (range == null || bearing.isEmpty() || (!bank && axes.tone() < 0)) {
      return Optional.empty();
    }
    List<Gaussian> parts = bands(step.measurements().get(bearing.getAsInt()), range);
    double[] weights =
        DoubleStream.generate(() -> 1.0 / parts.size()).limit(parts.size()).toArray();
    return parts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Start(new Prior.Mixture(weights, parts), Set.of(bearing.getAsInt())));
  }

  private List<Gaussian> bands(Measurement bearing, FirstMeasurement.Range range) {
    List<Gaussian> parts = new ArrayList<>();
    for (Measurement side : bearing.sides()) {
      for (int band = 0; band < range.bands(); band++) {
        double middle = (range.edge(band) + range.edge(band + 1)) / 2;
        Space space =
            side.instrument().sensor() instanceof SpatialSensor own
                ? own.space()
                : new Space(axes, Earth.FLAT, Double.NaN);
        Sensor ranging =
            SpatialSensor.of(
                space, List.of(Quantity.RANGE), (range.edge(band + 1) - range.edge(band)) / 2);
        Step both =
            Step.of(
                0,
                side,
                Measurement.of(
                    Instrument.plain("", ranging, side.instrument().visible()), side.at(), middle));
        new Batch(both, motion, axes, precision(List.of(side), middle / 10))
            .solve(mean(List.of(side), Guesses.along(side, middle)), 0)
            .ifPresent(found -> parts.add(found.belief()));
      }
    }
    return parts;
  }

  /**
   * The place that a step and those before it fix, unless they leave it vague or allow a second.
   */
  public Optional<Fix> fix(Step step) {
    List<Measurement> all =
        Stream.concat(step.earlier().stream(), Stream.of(step))
            .flatMap(each -> each.measurements().stream())
            .toList();
    boolean direct = all.stream().anyMatch(measurement -> Guesses.locate(measurement).isPresent());
    // A wild value shows only among more values than unknowns.
    int needed =
        direct ? 2 : axes.dimensions() + (all.stream().anyMatch(Initiator::mayBeWild) ? 2 : 0);
    if (step.measurements().isEmpty()
        || all.stream().mapToInt(measurement -> measurement.values().length).sum() < needed) {
      return Optional.empty();
    }
    Guesses guesses = Guesses.of(all, axes.dimensions());
    Batch batch = new Batch(step, motion, axes, precision(all, UNKNOWN_HEIGHT));
    List<Place> sensors = Guesses.sensors(all);
    ToDoubleFunction<Batch.Solution> cost =
        found -> found.cost() + (isOnUnlikelySide(found, all, sensors) ? 1.5 * DECISIVE : 0);
    List<Batch.Solution> found =
        guesses.places().stream()
            .flatMap(place -> batch.solve(mean(all, place), guesses.doubt()).stream())
            .sorted(Comparator.comparingDouble(cost))
            .toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    Batch.Solution best = found.get(0);
    boolean rivalled =
        !direct
            && found.stream()
                .anyMatch(
                    other ->
                        cost.applyAsDouble(other) < cost.applyAsDouble(best) + DECISIVE
                            && areApart(best, other));
    double error =
        Math.sqrt(
            IntStream.range(0, 2)
                .map(axis -> axes.position()[axis])
                .mapToDouble(i -> best.belief().covariance().get(i, i))
                .sum());
    boolean sharp =
        direct
            || error < SHARP * Guesses.mean(sensors, axes.place(best.belief().centre())::distance);
    return !rivalled
            && sharp
            && best.agreeing() >= needed
            && 3 * best.agreeing() >= 2 * best.values()
        ? Optional.of(new Fix(best.belief(), best.agreeing(), best.values()))
        : Optional.empty();
  }

  private static boolean mayBeWild(Measurement measurement) {
    return measurement.isDistance()
        || measurement.instrument().hasTails()
        || measurement.instrument().hasGate();
  }

  private boolean areApart(Batch.Solution best, Batch.Solution other) {
    SimpleMatrix apart = other.belief().mean().minus(best.belief().mean());
    return Arrays.stream(axes.position(), 0, axes.dimensions())
        .anyMatch(
            i -> apart.get(i) * apart.get(i) > Batch.WILD * best.belief().covariance().get(i, i));
  }

  /**
   * Sensors that lie in one level cannot tell above from below. A target is above them, unless the
   * wave is sound in water.
   */
  private boolean isOnUnlikelySide(
      Batch.Solution found, List<Measurement> all, List<Place> sensors) {
    if (axes.dimensions() == 2
        || prior.height() != null
        || all.stream().noneMatch(Measurement::isDistance)) {
      return false;
    }
    boolean wet =
        all.stream()
            .anyMatch(
                measurement ->
                    measurement.instrument().sensor() instanceof DifferenceSensor sensor
                        && Math.abs(sensor.space().waveSpeed() - 1500) < 150);
    double height = axes.place(found.belief().centre()).z();
    return sensors.stream().allMatch(sensor -> wet ? height > sensor.z() : height < sensor.z());
  }

  /** The prior's mean, with the target at a place. */
  private double[] mean(List<Measurement> all, Place place) {
    double[] mean = new double[prior.spread().length + biases.dimension()];
    axes.move(mean, place);
    double[] height = prior.height();
    if (height != null) {
      mean[axes.position()[2]] = (height[0] + height[1]) / 2;
    }
    if (axes.tone() >= 0) {
      mean[axes.tone()] = tone(all);
    }
    return mean;
  }

  private SimpleMatrix precision(List<Measurement> all, double unknownHeight) {
    double[] sigma = prior.spread().clone();
    sigma[axes.position()[0]] = Double.POSITIVE_INFINITY;
    sigma[axes.position()[1]] = Double.POSITIVE_INFINITY;
    double[] height = prior.height();
    if (axes.dimensions() == 3) {
      sigma[axes.position()[2]] = height != null ? (height[1] - height[0]) / 3 : unknownHeight;
    }
    if (axes.tone() >= 0) {
      sigma[axes.tone()] = tone(all) > 0 ? tone(all) : UNKNOWN_TONE;
    }
    Gaussian whole =
        new Gaussian(
                new SimpleMatrix(sigma.length, 1),
                SimpleMatrix.diag(Arrays.stream(sigma).map(s -> s * s).toArray()))
            .append(biases);
    return SimpleMatrix.diag(
        IntStream.range(0, whole.dimension())
            .mapToDouble(i -> 1 / Math.max(whole.covariance().get(i, i), 1e-12))
            .toArray());
  }

  /** The latest tone that was heard, or 0. */
  private static double tone(List<Measurement> all) {
    double tone = 0;
    for (Measurement measurement : all) {
      tone =
          measurement.instrument().sensor() instanceof SpatialSensor sensor
              ? sensor.value(measurement.values(), Quantity.FREQUENCY, tone)
              : tone;
    }
    return tone;
  }
}
