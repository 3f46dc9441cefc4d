package io.risktrack.engine.guess;

import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.math.Quantile;
import io.risktrack.sensor.PlanarSensor;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Robust measures of noise and speed, from runs that each hold one target's rows from one sensor.
 */
final class RunStatistics {
  private RunStatistics() {}

  /** From how far each value lies off the line between its neighbours. */
  static double sigma(
      List<List<Sample>> runs, int field, double period, double least, double otherwise) {
    DoubleStream.Builder misses = DoubleStream.builder();
    for (List<Sample> run : runs) {
      for (int i = 2; i < run.size(); i++) {
        Sample before = run.get(i - 2);
        double share =
            (double) (run.get(i - 1).time() - before.time()) / (run.get(i).time() - before.time());
        double middle = run.get(i - 1).values()[field] - before.values()[field];
        double last = run.get(i).values()[field] - before.values()[field];
        double miss =
            period == 0
                ? middle - share * last
                : Angles.wrap(middle, period) - share * Angles.wrap(last, period);
        misses.add(Math.abs(miss) / Math.sqrt(1 + share * share + (1 - share) * (1 - share)));
      }
    }
    // The median of a normal's size is 0.6745 sigma.
    return Math.max(least, Quantile.of(misses.build(), 0.5, 5).orElse(0.6745 * otherwise) / 0.6745);
  }

  /** The speed of the faster targets, each over a span of so many places. */
  static OptionalDouble speed(List<List<Sample>> paths, int span) {
    DoubleStream.Builder speeds = DoubleStream.builder();
    for (List<Sample> path : paths) {
      speeds(path, span).forEach(speeds);
    }
    return Quantile.of(speeds.build(), 0.9, 1);
  }

  /** The fastest target's median speed. */
  static double topSpeed(List<List<Sample>> paths, int span) {
    return paths.stream()
        .mapToDouble(
            path -> Quantile.of(speeds(path, Math.min(span, path.size() / 3)), 0.5, 2).orElse(0))
        .max()
        .orElse(0);
  }

  private static DoubleStream speeds(List<Sample> path, int span) {
    return IntStream.range(span, path.size())
        .mapToDouble(
            i ->
                metres(path, i - span, i)
                    * Times.SECOND
                    / (path.get(i).time() - path.get(i - span).time()));
  }

  private static double metres(List<Sample> path, int from, int to) {
    return path.get(from)
        .place(PlanarSensor.Kind.POSITION)
        .distance(path.get(to).place(PlanarSensor.Kind.POSITION));
  }

  /** The seconds between successive times. */
  static DoubleStream gaps(List<List<Sample>> runs) {
    return runs.stream()
        .flatMapToDouble(
            run ->
                IntStream.range(1, run.size())
                    .mapToDouble(i -> (run.get(i).time() - run.get(i - 1).time()) / 1e6))
        .filter(gap -> gap > 0);
  }

  /**
   * Whether a path goes to and fro between targets: many of its steps are longer than some metres,
   * and soon lead back to much nearer where they began.
   */
  static boolean alternates(List<Sample> path, double least) {
    long returns =
        IntStream.range(0, path.size() - 4)
            .filter(
                i ->
                    metres(path, i, i + 1)
                        > Math.max(
                            least,
                            10
                                * IntStream.rangeClosed(2, 4)
                                    .mapToDouble(k -> metres(path, i, i + k))
                                    .min()
                                    .orElseThrow()))
            .count();
    return returns >= 5 && 3 * returns > path.size();
  }
}
