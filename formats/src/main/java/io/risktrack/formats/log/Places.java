package io.risktrack.formats.log;

import io.risktrack.formats.record.NoFix;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** What the places in a log's first rows show of their own meaning. */
final class Places {
  /**
   * An airliner covers less than this many degrees a second, and in metres almost nothing is so
   * slow.
   */
  private static final double FASTEST_IN_DEGREES = 0.006;

  private static final double LONGEST_STEP_IN_DEGREES = 0.05;

  /** One target's move from a row to its next. On the globe, a degree of latitude is the unit. */
  private record Move(Row from, double east, double north, double seconds) {
    double length() {
      return Math.sqrt(east * east + north * north);
    }
  }

  private final List<Row> rows;
  private final boolean onGlobe;
  private final List<Move> moves = new ArrayList<>();

  Places(List<Row> all) {
    onGlobe = all.stream().anyMatch(row -> row.has(Row.LAT));
    rows =
        all.stream()
            .filter(row -> !Double.isNaN(x(row) + y(row)))
            .sorted(Comparator.comparingLong(Row::time))
            .toList();
    Map<Optional<String>, Row> latest = new HashMap<>();
    for (Row row : rows) {
      Row from = latest.put(Optional.ofNullable(row.target()), row);
      if (from != null && row.time() > from.time() && (x(row) != x(from) || y(row) != y(from))) {
        moves.add(
            new Move(
                from,
                (x(row) - x(from)) * (onGlobe ? Angles.cos(y(row)) : 1),
                y(row) - y(from),
                (row.time() - from.time()) / 1e6));
      }
    }
  }

  private double x(Row row) {
    return row.get(onGlobe ? Row.LON : Row.X);
  }

  private double y(Row row) {
    return row.get(onGlobe ? Row.LAT : Row.Y);
  }

  static <T> boolean most(List<T> items, double share, Predicate<T> test) {
    return !items.isEmpty() && items.stream().filter(test).count() >= share * items.size();
  }

  /** Whether x and y are a longitude and a latitude. Ships' places need no motion to show it. */
  boolean areDegrees(boolean ships) {
    return most(
            rows,
            0.95,
            row ->
                Math.abs(x(row)) <= 180
                    && Math.abs(y(row)) <= 90
                    && Math.abs(x(row)) + Math.abs(y(row)) > 5)
        && (ships
            || (moves.size() > 1
                && most(
                    moves,
                    0.9,
                    move ->
                        move.length()
                            < Math.min(
                                LONGEST_STEP_IN_DEGREES, FASTEST_IN_DEGREES * move.seconds))));
  }

  /**
   * A log from the Gulf of Guinea may have 0, 0, and one with longitudes up to 360 may have 181.
   */
  NoFix noFix() {
    List<Row> others =
        rows.stream().filter(row -> (x(row) != 0 || y(row) != 0) && x(row) != 181).toList();
    return new NoFix(
        onGlobe
            && rows.size() > 1
            && others.stream().allMatch(row -> Math.abs(x(row)) + Math.abs(y(row)) > 1),
        onGlobe
            && most(others, 1, row -> x(row) <= 180)
            && rows.stream().anyMatch(row -> x(row) == 181));
  }

  /** Whether rows have a place and a bearing, and do not say where the bearing is from. */
  boolean haveBearings() {
    return most(
        rows,
        0.2,
        row ->
            row.has(Row.BEARING)
                && !row.has(Row.SENSOR_X)
                && !row.has(Row.SENSOR_LAT)
                && !isFromOrigin(row));
  }

  private boolean isFromOrigin(Row row) {
    return !onGlobe
        && Math.abs(Angles.wrap(row.get(Row.BEARING) - Angles.bearing(x(row), y(row)), 360)) < 10;
  }

  /** Whether the bearing is the direction in which the place goes next. */
  boolean bearingIsCourse() {
    List<Move> steered = moves.stream().filter(move -> move.from.has(Row.BEARING)).toList();
    return steered.size() >= 3
        && rows.stream().noneMatch(row -> row.has(Row.RANGE))
        && most(
            steered,
            0.6,
            move ->
                Math.abs(
                        Angles.wrap(
                            move.from.get(Row.BEARING) - Angles.bearing(move.east, move.north),
                            360))
                    < 45);
  }
}
