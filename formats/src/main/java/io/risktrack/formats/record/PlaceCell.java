package io.risktrack.formats.record;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in one cell, as in "50.8, -1.1", "[-1.1, 50.8]" or "POINT (-1.1 50.8)". */
public final class PlaceCell {
  public static final String LAT_LON = "lat_lon";
  public static final String LON_LAT = "lon_lat";

  private static final String NUMBER = "([-+]?\\d{1,9}(?:\\.\\d{1,20})?(?:e-?\\d{1,2})?)";
  private static final Pattern PAIR =
      Pattern.compile(
          "(?i)(?:srid=4326;)?(point ?z? ?)?[(\\[]? ?"
              + NUMBER
              + "[,; ] ?"
              + NUMBER
              + "(?:[,; ] ?"
              + NUMBER
              + ")? ?[)\\]]?");

  private PlaceCell() {}

  /** Whether a cell holds degrees. Two whole numbers may be one, with a decimal comma. */
  public static boolean isPlace(String cell) {
    Matcher pair = PAIR.matcher(cell);
    return pair.matches()
        && (pair.group(1) != null || (pair.group(2) + pair.group(3)).contains("."))
        && Math.max(size(pair, 2), size(pair, 3)) <= 180
        && Math.min(size(pair, 2), size(pair, 3)) <= 90;
  }

  /**
   * Whether the cell shows that: by being WKT or GeoJSON's array, or by its first number's size.
   */
  public static boolean hasLongitudeFirst(String cell) {
    Matcher pair = PAIR.matcher(cell);
    return pair.matches()
        && size(pair, 3) <= 90
        && (pair.group(1) != null || cell.startsWith("[") || size(pair, 2) > 90);
  }

  private static double size(Matcher pair, int group) {
    return Math.abs(Double.parseDouble(pair.group(group)));
  }

  /** Throws {@link Malformed}. */
  static void read(String cell, boolean lonFirst, Row row) {
    Matcher pair = PAIR.matcher(cell);
    if (pair.matches()) {
      boolean swapped = lonFirst || pair.group(1) != null;
      row.set(Row.LAT, Double.parseDouble(pair.group(swapped ? 3 : 2)))
          .set(Row.LON, Double.parseDouble(pair.group(swapped ? 2 : 3)));
      if (pair.group(4) != null) {
        row.set(Row.ALTITUDE, Double.parseDouble(pair.group(4)));
      }
    } else if (!Numbers.isAbsent(cell)) {
      throw new Malformed(Malformed.quote(cell) + " is no place. Write it as in 50.8, -1.1");
    }
  }
}
