package io.risktrack.formats.record;

import io.risktrack.formats.text.Malformed;

/**
 * The values that stand for "not available" in a log.
 *
 * @param zero whether latitude and longitude 0 are what a receiver reports before it has a fix
 * @param ais whether latitude 91, longitude 181, a speed of 102.3 knots and a course of 360 are
 *     AIS's
 */
public record NoFix(boolean zero, boolean ais) {
  public static final NoFix AIS = new NoFix(true, true);

  /** Removes such a speed or course. Throws {@link Malformed} for such a place. */
  public Row check(Row row) {
    double lat = row.get(Row.LAT);
    double lon = row.get(Row.LON);
    if (ais && (lat == 91 || lon == 181)) {
      throw new Malformed("latitude 91 or longitude 181 means that the position is not available");
    }
    if (zero && lat == 0 && lon == 0) {
      throw new Malformed("latitude and longitude 0 mean that the receiver has no fix");
    }
    if (ais && Math.abs(row.get(Row.SPEED) / Columns.KNOT - 102.3) < 0.01) {
      row.set(Row.SPEED, Double.NaN);
    }
    if (ais && row.get(Row.COURSE) >= 360) {
      row.set(Row.COURSE, Double.NaN);
    }
    return row;
  }
}
