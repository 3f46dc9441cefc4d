package io.risktrack.formats.log;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.math.Quantile;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a sample that place their targets, by target and sensor and in order of time. */
final class Trails {
  /** Metres in a degree of a great circle. */
  private static final double DEGREE = 111_195;

  /** Fewer moments with several rows than this are no evidence. */
  private static final int LEAST_MOMENTS = 3;

  private record Point(Row row, Place place, boolean onGlobe) {
    static @Nullable Point of(Row row) {
      boolean onGlobe = row.has(Row.LAT);
      Place from =
          row.has(Row.SENSOR_X)
              ? new Place(row.get(Row.SENSOR_X), row.get(Row.SENSOR_Y))
              : Place.ORIGIN;
      Place place =
          onGlobe
              ? new Place(row.get(Row.LON), row.get(Row.LAT))
              : row.has(Row.X)
                  ? new Place(row.get(Row.X), row.get(Row.Y))
                  : from.toward(row.get(Row.BEARING), row.get(Row.RANGE));
      return Double.isNaN(place.x() + place.y()) ? null : new Point(row, place, onGlobe);
    }

    double metres(Point other) {
      return onGlobe
          ? DEGREE
              * StrictMath.hypot(
                  Angles.wrap(place.x() - other.place.x(), 360) * Angles.cos(place.y()),
                  place.y() - other.place.y())
          : place.distance(other.place);
    }

    double speed(Point later) {
      return metres(later) * Times.SECOND / (double) (later.row.time() - row.time());
    }
  }

  /** One target's rows at one time, in the file's order, and those at its next time. */
  private record Moment(List<Point> points, List<Point> next) {
    double within() {
      return points.get(0).metres(points.get(1));
    }

    double across() {
      return points.get(0).metres(points.get(points.size() - 1));
    }

    double onward() {
      return next.stream().mapToDouble(points.get(0)::metres).min().orElseThrow();
    }
  }

  private final Collection<List<Point>> trails;

  Trails(List<Row> rows) {
    trails =
        rows.stream()
            .map(Point::of)
            .filter(Objects::nonNull)
            .sorted(Comparator.comparingLong(point -> point.row.time()))
            .collect(
                Collectors.groupingBy(
                    point -> Arrays.asList(point.row.target(), point.row.sensor())))
            .values();
  }

  /** NaN if no value is a number. */
  static double quantile(DoubleStream values, double share) {
    return Quantile.of(values, share, 1).orElse(Double.NaN);
  }

  private DoubleStream steps(ToDoubleBiFunction<Point, Point> measure) {
    return trails.stream()
        .flatMapToDouble(
            trail ->
                IntStream.range(1, trail.size())
                    .mapToDouble(i -> measure.applyAsDouble(trail.get(i - 1), trail.get(i))));
  }

  /** The metres that three steps in four are within. */
  double step() {
    return quantile(steps(Point::metres), 0.75);
  }

  /** The same of their speeds. */
  double speed() {
    return quantile(steps(Point::speed), 0.75);
  }

  /** For the steps of the faster rows, the speed that they state over that of the step itself. */
  double[] statedOverTravelled() {
    double brisk = quantile(steps((from, to) -> from.row.get(Row.SPEED)), 0.9) / 2;
    return steps(
            (from, to) ->
                from.row.get(Row.SPEED) > brisk
                    ? from.row.get(Row.SPEED) / from.speed(to)
                    : Double.NaN)
        .filter(Double::isFinite)
        .toArray();
  }

  /**
   * Whether the rows of one moment are much farther from each other than from those of the next.
   */
  boolean areOfSeveral() {
    List<Moment> moments = crowdedMoments();
    return median(moments, Moment::within) > 3 * median(moments, Moment::onward);
  }

  /** Whether the rows of one moment lie one after the other, on the way to those of the next. */
  boolean moveWithinMoments() {
    List<Moment> moments = crowdedMoments();
    double across = median(moments, Moment::across);
    return across > 1.5 * median(moments, Moment::within)
        && median(moments, Moment::onward) > across;
  }

  private static double median(List<Moment> moments, ToDoubleFunction<Moment> measure) {
    return moments.size() < LEAST_MOMENTS
        ? Double.NaN
        : quantile(moments.stream().mapToDouble(measure), 0.5);
  }

  private List<Moment> crowdedMoments() {
    List<Moment> moments = new ArrayList<>();
    for (List<Point> trail : trails) {
      List<List<Point>> byTime =
          List.copyOf(
              trail.stream()
                  .collect(
                      Collectors.groupingBy(
                          point -> point.row.time(), TreeMap::new, Collectors.toList()))
                  .values());
      for (int i = 1; i < byTime.size(); i++) {
        if (byTime.get(i - 1).size() > 1) {
          moments.add(new Moment(byTime.get(i - 1), byTime.get(i)));
        }
      }
    }
    return moments;
  }
}
