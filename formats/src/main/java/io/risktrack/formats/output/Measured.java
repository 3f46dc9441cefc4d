package io.risktrack.formats.output;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A measurement in its model's frame, with whose it is.
 *
 * @param target as its record named it; null for a raw detection
 * @param track the one that association gave it to, if any
 */
public record Measured(
    Model model, @Nullable String target, Reading reading, @Nullable String track) {
  private static final Map<String, String> ON_GLOBE = Map.of(Row.X, Row.LON, Row.Y, Row.LAT);

  /** What was measured, by the names of a record's fields. */
  public Map<String, Double> values() {
    Station station = model.stations().find(reading.sensor());
    return named(model, station == null ? List.of() : station.fields(), reading.values());
  }

  /** Where its sensor was, if that matters, and the other side of an array. */
  public Map<String, Double> vantage() {
    Station station = model.stations().find(reading.sensor());
    Map<String, Double> values = new LinkedHashMap<>();
    if (station != null && station.isPlaced() && !station.isPosition()) {
      values.put(reading.onGlobe() ? Row.SENSOR_LON : Row.SENSOR_X, reading.place().x());
      values.put(reading.onGlobe() ? Row.SENSOR_LAT : Row.SENSOR_Y, reading.place().y());
      values.put(Row.AMBIGUOUS_BEARING, reading.mirror());
    }
    return values;
  }

  /** Some values by name. Where each track has its own frame, a place is in degrees. */
  public static Map<String, Double> named(Model model, List<String> names, double[] values) {
    Map<String, Double> named = new LinkedHashMap<>();
    for (int i = 0;
        i < Math.min(values.length, names.size()) && !names.get(i).equals(Columns.TIME);
        i++) {
      String name = names.get(i);
      named.put(model.perTrack() ? ON_GLOBE.getOrDefault(name, name) : name, values[i]);
    }
    return named;
  }
}
