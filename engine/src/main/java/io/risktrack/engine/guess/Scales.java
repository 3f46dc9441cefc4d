package io.risktrack.engine.guess;

import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.math.Quantile;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.track.TrackPolicy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A log's scales of length, time and motion. Those of ships and aircraft serve wherever the log
 * does not contradict them, since a short calm log says little of what its targets may yet do.
 *
 * @param size the metres from a sensor to its targets, or across them all; 0 if nothing shows it
 * @param unit what the least sigmas and speeds are multiplied by, which is below 1 in a small scene
 * @param gap the usual seconds between a target's rows
 * @param longGap the seconds that nine such gaps in ten are within
 * @param top the fastest target's speed
 * @param calm the process noise of a steady target
 * @param lively that of one which manoeuvres
 * @param share see {@link NoiseLevels}
 */
record Scales(
    double size,
    double unit,
    double gap,
    double longGap,
    double speed,
    double top,
    double calm,
    double lively,
    double share) {
  /** The usual scales hold from a harbour's size in metres to a radar's. */
  private static final double SMALL = 300;

  private static final double LARGE = 30_000;

  /**
   * Beyond this gap in seconds, a target's motion is of another kind than that between two turns.
   */
  private static final double SPARSE = 600;

  private static final double TIMEOUT = TrackPolicy.DEFAULT.timeout();

  /**
   * Measures some runs, which each hold one target's rows from one sensor.
   *
   * @param ordered all rows, in order of time
   * @param flat whether places are in metres. Those on the globe are no finer than a satellite's
   *     fix.
   * @param span over how many rows a speed is taken
   */
  static Scales of(
      List<Sample> ordered,
      List<List<Sample>> runs,
      Function<String, PlanarSensor.Kind> kinds,
      boolean flat,
      int span) {
    double size = size(ordered, kinds);
    double unit = flat && size > 0 && size < SMALL ? size / 1000 : 1;
    boolean usual = unit == 1 && size <= LARGE;
    List<List<Sample>> paths =
        runs.stream()
            .filter(run -> !usual || kinds.apply(run.get(0).sensor()) != PlanarSensor.Kind.BEARING)
            .map(
                run ->
                    run.stream()
                        .map(sample -> sample.located(kinds.apply(sample.sensor()), size))
                        .toList())
            .toList();
    double gap = Quantile.of(RunStatistics.gaps(runs), 0.5, 1).orElse(0);
    double longGap = Quantile.of(RunStatistics.gaps(runs), 0.9, 1).orElse(0);
    // Aircraft radars' ranges give them away.
    boolean air =
        ordered.stream()
            .anyMatch(
                s ->
                    kinds.apply(s.sensor()) == PlanarSensor.Kind.RANGE_BEARING
                        && s.values()[1] > 100_000);
    double top = RunStatistics.topSpeed(paths, span);
    double speed =
        Math.max(
            5 * unit,
            RunStatistics.speed(paths, span).orElse(Math.max(top, air ? 250 : 10 * unit)));
    double lively = 0.5 * Math.max(unit * unit, speed * speed / 400);
    return NoiseLevels.of(paths, gap)
        .filter(found -> unit < 1 || gap > SPARSE || found.motion() > lively)
        .map(
            found ->
                new Scales(
                    size,
                    unit,
                    gap,
                    longGap,
                    speed,
                    top,
                    found.motion() / 3,
                    Math.max(10 * found.motion(), gap > SPARSE ? 0 : lively),
                    found.share()))
        .orElse(new Scales(size, unit, gap, longGap, speed, top, lively / 100, lively, 1));
  }

  private static double size(List<Sample> ordered, Function<String, PlanarSensor.Kind> kinds) {
    Map<String, Sample> lastBearing = new HashMap<>();
    DoubleStream.Builder sizes = DoubleStream.builder();
    for (int i = 0; i < ordered.size(); i++) {
      Sample sample = ordered.get(i);
      Sample other = ordered.get((i + ordered.size() / 2) % ordered.size());
      PlanarSensor.Kind kind = kinds.apply(sample.sensor());
      sizes.add(
          switch (kind) {
            case POSITION ->
                kinds.apply(other.sensor()) == kind
                    ? sample.place(kind).distance(other.place(kind))
                    : Double.NaN;
            case RANGE_BEARING -> sample.values()[1];
            case BEARING -> crossing(sample, lastBearing.put(sample.target(), sample));
          });
    }
    return Quantile.of(sizes.build(), 0.75, 3).orElse(0);
  }

  /** How far along one bearing another station's crosses it, or NaN if they make no good cut. */
  private static double crossing(Sample one, @Nullable Sample other) {
    if (other == null || (other.sensor().equals(one.sensor()) && other.time() != one.time())) {
      return Double.NaN;
    }
    double cut = Angles.sin(one.values()[0] - other.values()[0]);
    double along =
        ((other.from().x() - one.from().x()) * Angles.cos(other.values()[0])
                - (other.from().y() - one.from().y()) * Angles.sin(other.values()[0]))
            / cut;
    return Math.abs(cut) > 0.2 && along > 0 ? along : Double.NaN;
  }

  /** The ranges at which a track may start from one bearing. */
  String ranges() {
    return unit == 1 && size <= LARGE
        ? "[100, 30000]"
        : "[%s, %s]".formatted(Display.round(size / 30, 2), Display.round(5 * size, 2));
  }

  /** The seconds that each mode lasts, which is at least some rows. */
  String dwell() {
    return gap > SPARSE
        ? "[%s, %s]".formatted(Display.round(20 * gap, 2), Display.round(3 * gap, 2))
        : "[200, 30]";
  }

  /** Empty if the default leaves room for a few rows to be missed. */
  Optional<String> timeout() {
    return 3 * longGap > TIMEOUT
        ? Optional.of("timeout: " + Display.round(10 * longGap, 2))
        : Optional.empty();
  }
}
