package io.risktrack.engine.guess;

import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.sensor.PlanarSensor;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;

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
    return Math.max(least, quantile(misses.build(), 0.5, 5).orElse(0.6745 * otherwise) / 0.6745);
  }

  /** The speed of the faster targets, each over a span of so many measurements. */
  static OptionalDouble speed(
      List<List<Sample>> runs, Function<String, PlanarSensor.Kind> kinds, int span) {
    DoubleStream.Builder speeds = DoubleStream.builder();
    for (List<Sample> run : runs) {
      PlanarSensor.Kind kind = kinds.apply(run.get(0).sensor());
      for (int i = span; kind != PlanarSensor.Kind.BEARING && i < run.size(); i++) {
        Sample from = run.get(i - span);
        speeds.add(
            run.get(i).place(kind).distance(from.place(kind))
                * Times.SECOND
                / (run.get(i).time() - from.time()));
      }
    }
    return quantile(speeds.build(), 0.9, 1);
  }

  static OptionalDouble quantile(DoubleStream values, double share, int least) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    return sorted.length < least
        ? OptionalDouble.empty()
        : OptionalDouble.of(sorted[(int) (share * sorted.length)]);
  }
}
