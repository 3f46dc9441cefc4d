package io.risktrack.formats.log;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Encodings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Writes as JSON Lines the records that one JSON object holds in a list, such as GeoJSON's
 * features. It keeps one record in memory at a time.
 */
final class JsonLists {
  private static final Pattern GEOJSON =
      Pattern.compile("(?s)\\s*\\{.{0,2000}\"type\"\\s*:\\s*\"Feature(Collection)?\"");
  private static final Pattern WRAPPED =
      Pattern.compile("(?s)\\s*\\{[^\\[]{0,2000}:\\s*\\[\\s*\\{");

  /** The properties in which programs keep the times of a line's points. */
  private static final Pattern TIMES = Pattern.compile("(?i)(.*\\.)?(coord|date)?times?(tamps?)?");

  /** The fields of a place's coordinates, and the keys that they are written under. */
  private static final List<String> AXES = List.of(Row.LON, Row.LAT, Row.ALTITUDE);

  private static final List<String> AXIS_KEYS = List.of(Row.LON, Row.LAT, "altitude (m)");

  private static final JsonFactory JSON = new JsonFactory();

  private final OutputStream out;
  private long features;
  private long untimed;

  private JsonLists(OutputStream out) {
    this.out = out;
  }

  /** The head is the file's first text. A run of records that each have a list is no such file. */
  static boolean holds(LogFile file, ReadOptions options, String head) throws IOException {
    if (GEOJSON.matcher(head).lookingAt()) {
      return true;
    }
    if (!WRAPPED.matcher(head).lookingAt() || AircraftJsonReader.START.matcher(head).lookingAt()) {
      return false;
    }
    try (JsonParser parser = open(file, options)) {
      parser.nextToken();
      return parser.skipChildren().nextToken() == null;
    } catch (JsonProcessingException e) {
      return false;
    }
  }

  private static JsonParser open(LogFile file, ReadOptions options) throws IOException {
    return JSON.createParser(Encodings.toUtf8(file.open(), options.encoding()));
  }

  static void write(LogFile file, ReadOptions options, OutputStream out, Consumer<String> notes)
      throws IOException {
    JsonLists lists = new JsonLists(out);
    try (JsonParser parser = open(file, options)) {
      while (parser.nextToken() == JsonToken.START_OBJECT) {
        Entry root = new Entry();
        if (!lists.members(parser, root, "", true)) {
          lists.emit(root);
        }
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          file.name()
              + (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr())
              + ": the JSON is not valid here, is cut short, or is nested over 1,000 deep");
    }
    if (lists.untimed > 0) {
      notes.accept(
          file.name()
              + ": features that are areas, or lines with no list of times, were passed over: "
              + lists.untimed);
    }
  }

  /** An object's values by their dotted keys, with each array's in order whatever its depth. */
  private static final class Entry {
    final Map<String, String> values = new LinkedHashMap<>();
    final Map<String, List<List<String>>> arrays = new HashMap<>();
  }

  /**
   * Reads to an object's end. Says whether it is a root's, and has written the records of a list.
   */
  private boolean members(JsonParser parser, Entry record, String path, boolean root)
      throws IOException {
    boolean listed = false;
    boolean timed = false;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        listed |= members(parser, record, path + name + ".", root && !name.equals("properties"));
      } else if (token == JsonToken.START_ARRAY) {
        // What has a time of its own is a record, whatever lists it holds.
        boolean holder = root && (parser.getParsingContext().getNestingDepth() <= 2 || !timed);
        for (parser.nextToken();
            holder && parser.hasToken(JsonToken.START_OBJECT);
            parser.nextToken()) {
          Entry inner = new Entry();
          inner.values.putAll(name.equals("features") ? Map.of() : record.values);
          if (!members(parser, inner, "", !name.equals("features"))) {
            emit(inner);
          }
          listed = true;
        }
        tuples(parser, record.arrays.computeIfAbsent(path + name, key -> new ArrayList<>()));
      } else if (token != JsonToken.VALUE_NULL) {
        record.values.put(path + name, parser.getText());
        timed |= TimeEvidence.TIME_LIKE.matcher(name).matches();
      }
    }
    return listed;
  }

  /** Reads the rest of an array, from its present element, as its innermost arrays. */
  private static void tuples(JsonParser parser, List<List<String>> tuples) throws IOException {
    List<String> own = new ArrayList<>();
    for (; !parser.hasToken(JsonToken.END_ARRAY); parser.nextToken()) {
      if (parser.hasToken(JsonToken.START_ARRAY)) {
        parser.nextToken();
        tuples(parser, tuples);
      } else {
        own.add(parser.currentToken().isScalarValue() ? parser.getText() : "");
        parser.skipChildren();
      }
    }
    if (!own.isEmpty()) {
      tuples.add(own);
    }
  }

  private void emit(Entry record) {
    boolean hasProperties =
        record.values.keySet().stream().anyMatch(key -> key.startsWith("properties."));
    if (!hasProperties && !"Feature".equals(record.values.get("type"))) {
      record.arrays.forEach(
          (key, tuples) ->
              tuples.stream()
                  .limit(1)
                  .forEach(tuple -> record.values.put(key, "[" + String.join(",", tuple) + "]")));
      line(record.values, out);
      return;
    }
    features++;
    Map<String, String> values = new LinkedHashMap<>();
    record.values.forEach(
        (key, value) -> {
          if (key.startsWith("properties.")) {
            values.put(key.substring("properties.".length()), value);
          }
        });
    List<List<String>> places = record.arrays.getOrDefault("geometry.coordinates", List.of());
    if (places.size() == 1) {
      line(placed(values, places.get(0)), out);
      return;
    }
    List<String> times =
        record.arrays.entrySet().stream()
            .filter(array -> TIMES.matcher(array.getKey()).matches())
            .limit(1)
            .flatMap(array -> array.getValue().stream().flatMap(List::stream))
            .toList();
    if (times.size() != places.size() || places.isEmpty()) {
      untimed++;
      return;
    }
    values.putIfAbsent(
        "track",
        values.getOrDefault(Attributes.NAME, record.values.getOrDefault("id", "line-" + features)));
    for (int i = 0; i < places.size(); i++) {
      values.put(Columns.TIME, times.get(i));
      line(placed(values, places.get(i)), out);
    }
  }

  static Map<String, String> placed(Map<String, String> values, List<String> place) {
    Map<String, String> record = new LinkedHashMap<>(values);
    for (int i = 0; i < Math.min(place.size(), AXES.size()); i++) {
      record.keySet().removeIf(AXES.get(i)::equalsIgnoreCase);
      record.put(AXIS_KEYS.get(i), place.get(i));
    }
    return record;
  }

  /** Writes one record, with each value as text. */
  static void line(Map<String, String> record, OutputStream out) {
    try (JsonGenerator json =
        JSON.createGenerator(out)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM)) {
      json.writeStartObject();
      for (Map.Entry<String, String> value : record.entrySet()) {
        json.writeStringField(value.getKey(), value.getValue());
      }
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
