package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.PlaceCell;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tests of {@link ColumnChoice} that find units which nothing states. */
final class UnitEvidence {
  private static final int LEAST_ROWS = 10;

  /** A whole turn in radians, as it may have been rounded. */
  private static final double TURN = 6.3;

  /** A column of speeds is within this share of the speeds along the path. */
  private static final double AGREEMENT = 0.07;

  /** In metres a second: balloons are slower, and rockets faster. */
  private static final double SLOWEST_AIRCRAFT = 50;

  private static final double FASTEST_AIRCRAFT = 600;

  /** In metres: no airliner flies higher. */
  private static final double CEILING = 18_000;

  /** Transponders give heights in steps of this many feet. */
  private static final double ALTITUDE_STEP = 25;

  private UnitEvidence() {}

  static void knownExports(ColumnChoice table) {
    TableSample sample = table.sample;
    // The Danish Maritime Authority's files hold one day each, so no date settles their order.
    if (sample.has("typeofmobile") && table.options().timeFormat() == null) {
      table.adopt(table.columns(), "dmy");
    }
    boolean fishingWatch =
        Stream.of("ssvid", "isfishing", "distancefromshore").anyMatch(sample::has);
    if (fishingWatch && sample.headings().stream().anyMatch("speed"::equalsIgnoreCase)) {
      table.chooseUnit(Row.SPEED, "kn");
    }
    if (sample.has("lastposupdate") && table.columns().headingOf(Columns.TIME).isEmpty()) {
      table.warn(
          "OpenSky's positions are older than their rows. To date each by when it was measured,"
              + " give --column time=lastposupdate");
    }
  }

  /** Radians need at least two decimals to be of any use. */
  static void bearingsWithinTwoPiMayBeRadians(ColumnChoice table) {
    for (String field : List.of(Row.BEARING, Row.RELATIVE_BEARING)) {
      String heading = unsaid(table, field);
      Predicate<String> wide = cell -> Math.abs(Numbers.parse(cell, table.decimalComma)) > TURN;
      if (heading != null
          && table.sample.distinct(heading) >= LEAST_ROWS
          && Places.most(
              table.sample.column(heading), 0.5, cell -> cell.matches("[-+]?\\d*[.,]\\d\\d.*"))
          && table.sample.column(heading).stream().noneMatch(wide)
          && !table.sample.rest().test(heading, wide)) {
        throw table.refusal(
            "%s never passes 2π, so it may be in radians. Say which with --unit %s=rad or --unit %2$s=deg"
                .formatted(Malformed.quote(heading), field));
      }
    }
  }

  static void aSpeedMatchesThePath(ColumnChoice table) {
    String heading = unsaid(table, Row.SPEED);
    if (heading == null) {
      return;
    }
    double[] ratios = new Trails(table.rows()).statedOverTravelled();
    for (String unit : List.of("kn", "km/h", "mph")) {
      double scale = table.columns().inUnit(Row.SPEED, unit).resolve(heading).scale();
      if (ratios.length >= LEAST_ROWS / 2
          && Math.abs(scale * Trails.quantile(Arrays.stream(ratios), 0.5) - 1) < AGREEMENT
          && scale * Trails.quantile(Arrays.stream(ratios), 0.25) > 1 - 2 * AGREEMENT) {
        table.chooseUnit(Row.SPEED, unit);
        table.warn(
            "%s matches how far the targets go if it is in %s, so it is read so. If that is wrong, give --unit speed=m/s"
                .formatted(Malformed.quote(heading), unit));
        return;
      }
    }
  }

  static void aircraftFlyInFeet(ColumnChoice table) {
    String heading = unsaid(table, Row.ALTITUDE);
    if (heading == null
        || Stream.of(Row.LAT, PlaceCell.LAT_LON, PlaceCell.LON_LAT).noneMatch(table::has)) {
      return;
    }
    List<Double> heights =
        table.rows().stream()
            .map(row -> row.get(Row.ALTITUDE))
            .filter(height -> height > 0)
            .toList();
    double speed = new Trails(table.rows()).speed();
    boolean tooHigh = Places.most(heights, 0.05, height -> height > CEILING);
    boolean stepped =
        heights.stream().distinct().count() >= LEAST_ROWS
            && Places.most(heights, 0.99, height -> height % ALTITUDE_STEP == 0);
    if (speed > SLOWEST_AIRCRAFT && speed < FASTEST_AIRCRAFT && (tooHigh || stepped)) {
      table.chooseUnit(Row.ALTITUDE, "ft");
      table.warn(
          "%s is read in feet, since %s. If it is in metres, give --unit altitude=m"
              .formatted(
                  Malformed.quote(heading),
                  tooHigh
                      ? "aircraft do not fly so high in metres"
                      : "it goes in a transponder's steps of 25"));
    } else if (speed > SLOWEST_AIRCRAFT && !heights.isEmpty() && isInKnots(table)) {
      table.warn(
          "%s is read in metres, but beside a speed in knots it may be in feet. Say which with --unit altitude=ft or --unit altitude=m"
              .formatted(Malformed.quote(heading)));
    }
  }

  private static boolean isInKnots(ColumnChoice table) {
    return table.claimants(Row.SPEED).stream()
        .anyMatch(heading -> table.columns().resolve(heading).scale() == Columns.KNOT);
  }

  static void unknownUnits(ColumnChoice table) {
    table.sample.headings().stream()
        .filter(table.columns()::hasUnknownUnit)
        .forEach(
            heading ->
                table.warn(
                    Malformed.quote(heading)
                        + " has an unknown unit, so its numbers are taken as they stand. If a"
                        + " model uses it, give --unit"));
  }

  /** A field's heading, unless there is none or something says its unit. */
  private static @Nullable String unsaid(ColumnChoice table, String field) {
    return table.claimants(field).stream()
        .findFirst()
        .filter(heading -> table.columns().resolve(heading).unit().isEmpty())
        .orElse(null);
  }
}
