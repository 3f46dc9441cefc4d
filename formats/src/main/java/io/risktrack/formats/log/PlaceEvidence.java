package io.risktrack.formats.log;

import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.PlaceCell;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tests of {@link ColumnChoice} that concern places and directions. */
final class PlaceEvidence {
  private static final String VALIDITY =
      "(is|gps|gnss|fix|pos|position)?(valid|validity|fixok)|(has|gps|gnss)?fix(quality|type)?";

  /** A column with more values than this counts fixes, and does not grade them. */
  private static final int MOST_GRADES = 6;

  private PlaceEvidence() {}

  static void aPairOfDegreesIsAPlace(ColumnChoice table) {
    if (Stream.of(
            Row.LAT,
            Row.X,
            Row.BEARING,
            Row.RANGE,
            Row.SENSOR_X,
            Row.SENSOR_LAT,
            PlaceCell.LAT_LON,
            PlaceCell.LON_LAT)
        .anyMatch(table::has)) {
      return;
    }
    List<String> headings =
        table
            .unclaimed()
            .filter(heading -> Places.most(table.sample.column(heading), 0.8, PlaceCell::isPlace))
            .toList();
    if (headings.size() > 1) {
      throw table.refusal(
          "%s and %s could both be the place. Say which with --column lat_lon=NAME or, if the longitude is first, --column lon_lat=NAME"
              .formatted(Malformed.quote(headings.get(0)), Malformed.quote(headings.get(1))));
    }
    for (String heading : headings) {
      List<String> cells = table.sample.column(heading);
      boolean lonFirst =
          cells.stream().anyMatch(PlaceCell::hasLongitudeFirst)
              || Columns.squeeze(heading).matches(".*(lon|lng).*lat.*");
      table.choose(heading, lonFirst ? PlaceCell.LON_LAT : PlaceCell.LAT_LON);
      if (!cells.get(0).regionMatches(true, 0, "POINT", 0, 5)) {
        table.warn(
            "%s is read with its %s first. If that is wrong, give --column %s=%s"
                .formatted(
                    Malformed.quote(heading),
                    lonFirst ? "longitude" : "latitude",
                    lonFirst ? PlaceCell.LAT_LON : PlaceCell.LON_LAT,
                    heading));
      }
    }
  }

  static void aHeadingBesideARelativeBearingIsTheSensors(ColumnChoice table) {
    if (table.has(Row.RELATIVE_BEARING) && !table.has(Row.SENSOR_HEADING)) {
      table
          .named("(heading|hdg)(deg(rees)?|rad)?")
          .findFirst()
          .ifPresent(heading -> table.choose(heading, Row.SENSOR_HEADING));
    }
  }

  static void smallSlowPlacesAreDegrees(ColumnChoice table) {
    if (isBare(table, Row.X)
        && isBare(table, Row.Y)
        && !table.has(Row.LAT)
        && new Places(table.rows()).areDegrees(table.sample.has("mmsi"))) {
      String x = table.claimants(Row.X).get(0);
      String y = table.claimants(Row.Y).get(0);
      table.choose(x, Row.LON);
      table.choose(y, Row.LAT);
      table.warn(
          "%s and %s look like degrees, so they are read as with --column lon=%1$s --column lat=%2$s. If they are metres, give --unit x=m"
              .formatted(x, y));
    }
  }

  /** Movebank keeps its outliers in an export, as rows that are not visible. */
  static void someValuesStandForNoFix(ColumnChoice table) {
    table.noFix = new Places(table.rows()).noFix();
    table.validity =
        table
            .named(table.sample.has("locationlat") ? "visible" : VALIDITY)
            .filter(heading -> table.has(Row.LAT) || table.has(Row.X))
            .filter(
                heading ->
                    table.sample.distinct(heading)
                        <= Math.min(MOST_GRADES, Math.max(2, table.sample.rows().size() / 2)))
            .filter(
                heading ->
                    !table.columns().isFlagged(heading)
                        && gradesFixes(table.sample.column(heading)))
            .map(Attributes::key)
            .findFirst()
            .orElse(null);
  }

  static void aBearingAlongThePathIsACourse(ColumnChoice table) {
    Places places = new Places(table.rows());
    List<String> bearings = table.claimants(Row.BEARING);
    if (bearings.isEmpty()
        || !places.haveBearings()
        || table.columns().isFlagged(bearings.get(0))) {
      return;
    }
    if (places.bearingIsCourse()) {
      table.choose(bearings.get(0), Row.COURSE);
      return;
    }
    table.warn(
        "its rows have both a place and a bearing. A position sensor takes the place as the target's, and drops %s. If the place is the observer's, give %s"
            .formatted(
                Malformed.quote(bearings.get(0)),
                (table.has(Row.LAT) ? Stream.of(Row.LAT, Row.LON) : Stream.of(Row.X, Row.Y))
                    .map(
                        field ->
                            "--column sensor_"
                                + field
                                + "="
                                + table.claimants(field).stream().findFirst().orElse("NAME"))
                    .collect(Collectors.joining(" "))));
  }

  static void anElevationWithNoBearingIsAHeight(ColumnChoice table) {
    if (!table.has(Row.BEARING) && !table.has(Row.ALTITUDE) && table.has(Row.LAT)) {
      table
          .named("elev(ation)?(m|ft)?")
          .findFirst()
          .ifPresent(heading -> table.choose(heading, Row.ALTITUDE));
    }
  }

  /** Where a grade may be negative, as in ROS, 0 is a fix. So is it where nobody filled one in. */
  private static boolean gradesFixes(List<String> cells) {
    return cells.stream().noneMatch(cell -> cell.startsWith("-"))
        && !cells.stream().allMatch("0"::equals);
  }

  /** Whether a field's heading is its letter alone, and nobody has said more about it. */
  private static boolean isBare(ColumnChoice table, String field) {
    return !table.columns().hasUnit(field)
        && table.claimants(field).stream()
            .limit(1)
            .anyMatch(
                heading ->
                    heading.strip().equalsIgnoreCase(field) && !table.columns().isFlagged(heading));
  }
}
