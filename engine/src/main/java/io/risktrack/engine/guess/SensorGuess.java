package io.risktrack.engine.guess;

import io.risktrack.formats.model.Stations;
import io.risktrack.formats.nmea.NmeaDecoder;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.math.Quantile;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;

/** What a log shows of one sensor: its kind, and which optional values it gives. */
final class SensorGuess {
  /** Where a {@link Sample} keeps what lies beyond the plane. */
  static final int HEIGHT = 2;

  static final int SPEED = 3;
  static final int COURSE = 4;

  /**
   * In sigmas. It is wide, since guessed noises are rough and real errors have long tails. Measured
   * velocities halve the sigma of a predicted place, so the same width is then twice as many.
   */
  private static final int GATE = 12;

  private static final Set<String> COARSE =
      Set.of(NmeaDecoder.LONG_RANGE_AIS, Stations.MULTILATERATED, Stations.REBROADCAST);

  /** Which of its offsets a sensor is to learn. */
  enum Offsets {
    NONE,
    BEARING,
    ALL
  }

  private final Set<PlanarSensor.Kind> kinds = EnumSet.noneOf(PlanarSensor.Kind.class);
  private final DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
  private long rows;
  private long velocities;

  void add(PlanarSensor.Kind kind, double[] values) {
    kinds.add(kind);
    rows++;
    velocities += Double.isNaN(values[SPEED] + values[COURSE]) ? 0 : 1;
    if (!Double.isNaN(values[HEIGHT])) {
      heights.accept(values[HEIGHT]);
    }
  }

  PlanarSensor.Kind kind() {
    return kinds.contains(PlanarSensor.Kind.POSITION)
        ? PlanarSensor.Kind.POSITION
        : Collections.max(kinds);
  }

  /**
   * Whether most of its rows have a height or an elevation, which is no mere zero. A raw detection
   * cannot do without.
   */
  boolean seesHeight(boolean unlabelled) {
    return (unlabelled ? heights.getCount() == rows : 2 * heights.getCount() > rows)
        && (heights.getMin() != 0 || heights.getMax() != 0);
  }

  /**
   * Its entry in a model.
   *
   * @param runs its own, each of one target
   * @param bearing the sigma of its bearings, if it has any
   */
  String text(
      String name,
      List<List<Sample>> runs,
      Scales scales,
      DoubleSupplier bearing,
      boolean unlabelled,
      boolean tall,
      Offsets offsets) {
    boolean height = seesHeight(unlabelled);

    if (kind() == PlanarSensor.Kind.POSITION) {
      // Long-range AIS is rounded to a tenth of a minute of arc, which leaves errors of 53 m.
      double least = COARSE.contains(name) ? 60 : 3;
      String sigma =
          Display.round(
              Math.max(metres(runs, 0, least, 10, scales), metres(runs, 1, least, 10, scales)), 2);
      String more =
          (height ? ", z: " + Display.round(metres(runs, HEIGHT, least, 10, scales), 2) : "")
              + (2 * velocities > rows ? velocity(runs) : "");
      return "{type: position, sigma: "
          + (more.isEmpty() && !tall ? sigma : "{x: " + sigma + ", y: " + sigma + more + "}")
          + gate(unlabelled, more.contains(Row.SPEED) ? 2 * GATE : GATE)
          + "}";
    }
    double across = bearing.getAsDouble();
    String angles = "bearing: " + Display.round(across, 2);
    String elevation =
        height
            ? ", elevation: "
                + Display.round(
                    Math.max(RunStatistics.sigma(runs, HEIGHT, 0, across / 2, across), 0.02), 2)
            : "";
    return kind() == PlanarSensor.Kind.BEARING
        ? "{type: bearing, sigma: {"
            + angles
            + elevation
            + "}, tails: 8"
            + (offsets == Offsets.ALL ? ", calibrate: {bearing: 1}}" : "}")
        : "{type: range-bearing, sigma: {%s, range: %s%s}%s%s}"
            .formatted(
                angles,
                Display.round(metres(runs, 1, 3, 30, scales), 2),
                elevation,
                gate(unlabelled, GATE),
                !unlabelled && kinds.size() > 1
                    ? ", range_optional: true"
                    : switch (offsets) {
                      case ALL -> ", calibrate: {bearing: 1, range: 100}";
                      case BEARING -> ", calibrate: {bearing: 2}";
                      case NONE -> "";
                    });
  }

  /** Association has a gate of its own. */
  private static String gate(boolean unlabelled, int sigmas) {
    return unlabelled ? "" : ", gate: " + sigmas;
  }

  /** A length's sigma. The least, and the one for too few rows, are those of a large scene. */
  private static double metres(
      List<List<Sample>> runs, int field, double least, double otherwise, Scales scales) {
    return Math.max(
        least * scales.unit(),
        scales.share() * RunStatistics.sigma(runs, field, 0, 0, otherwise * scales.unit()));
  }

  /**
   * Sigmas of speed and course, if they agree with how the places move. A column of unknown unit or
   * meaning does not.
   */
  private static String velocity(List<List<Sample>> runs) {
    List<double[]> misses = new ArrayList<>();
    for (List<Sample> run : runs) {
      for (int i = 2; i < run.size(); i++) {
        double[] middle = run.get(i - 1).values();
        double seconds = (run.get(i).time() - run.get(i - 2).time()) / 1e6;
        double east = run.get(i).values()[0] - run.get(i - 2).values()[0];
        double north = run.get(i).values()[1] - run.get(i - 2).values()[1];
        double speed = StrictMath.hypot(east, north) / seconds;
        if (speed > 1 && Double.isFinite(speed + middle[SPEED] + middle[COURSE])) {
          double turn = Angles.wrap(middle[COURSE] - Angles.bearing(east, north), 360);
          misses.add(new double[] {speed, middle[SPEED] - speed, turn});
        }
      }
    }
    double excess = median(misses, miss -> miss[1] / miss[0]);
    double speed = median(misses, miss -> Math.abs(miss[1]));
    double course = median(misses, miss -> Math.abs(miss[2]));
    return Math.abs(excess) < 0.05 && course < 15
        ? ", speed: %s, course: %s"
            .formatted(
                Display.round(Math.max(0.1, speed / 0.6745), 2),
                Display.round(Math.max(1, course / 0.6745), 2))
        : "";
  }

  private static double median(List<double[]> misses, ToDoubleFunction<double[]> part) {
    return Quantile.of(misses.stream().mapToDouble(part), 0.5, 20).orElse(Double.NaN);
  }
}
