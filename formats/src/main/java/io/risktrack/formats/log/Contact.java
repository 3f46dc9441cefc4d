package io.risktrack.formats.log;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One of Debrief's sensor lines.
 *
 * @param place of the sensor, or null if the line leaves it to its vessel's track
 * @param values a row with the line's time, its sensor and what was measured
 */
record Contact(String vessel, Frame.@Nullable LatLon place, Row values, String label) {
  static final Pattern START = Pattern.compile("(?i);SENSOR[23]?:");

  private static final double YARD = 0.9144;

  /** The numbers between the place and the range, for each kind of line. */
  private static final Map<Character, List<String>> NUMBERS =
      Map.of(
          '2', List.of(Row.BEARING, Row.AMBIGUOUS_BEARING, Row.FREQUENCY),
          '3', List.of(Row.BEARING, "bearing_sigma", Row.FREQUENCY, "frequency_sigma"));

  /** Throws {@link Malformed}. */
  static Contact of(String text) {
    int colon = text.indexOf(':');
    DebriefLine line = new DebriefLine(text.substring(colon + 1));
    Row row = new Row().time(line.time());
    String vessel = line.word("vessel");
    line.word("symbol");
    Frame.LatLon place = line.place();
    for (String field : NUMBERS.getOrDefault(text.charAt(colon - 1), List.of(Row.BEARING))) {
      double value = line.number(field.replace('_', ' '));
      row.put(field, value == 0 && !field.endsWith(Row.BEARING) ? Double.NaN : value);
    }
    if (!row.has(Row.BEARING)) {
      row.set(Row.BEARING, row.get(Row.AMBIGUOUS_BEARING)).set(Row.AMBIGUOUS_BEARING, Double.NaN);
    }
    double yards = line.number("range");
    row.put(Row.RANGE, yards == 0 || !row.has(Row.BEARING) ? Double.NaN : yards * YARD);
    return new Contact(vessel, place, row.sensor(line.word("sensor")), line.rest());
  }
}
