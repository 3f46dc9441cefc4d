package io.risktrack.formats.record;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads measurements from JSON objects. Use one for each thread. */
public final class JsonRows {
  private static final int MOST_SHAPES = 64;

  /** Objects that are nested deeper than this are passed over. */
  private static final int DEEPEST = 16;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private final Columns columns;
  private final TimeParser times;
  private final boolean nested;
  private final List<String> keys = new ArrayList<>();
  private final List<String> cells = new ArrayList<>();
  private final Map<List<String>, Shape> shapes = new HashMap<>();

  /** Nearly every record has the keys of the one before it. */
  private @Nullable Shape last;

  private record Shape(RecordLayout layout, PlainJson plain) {}

  public JsonRows(Columns columns, TimeParser times) {
    this(columns, times, false);
  }

  /** With {@code nested}, the values of inner objects are read too, under keys such as `a.b`. */
  public JsonRows(Columns columns, TimeParser times, boolean nested) {
    this.nested = nested;
    this.columns = columns;
    this.times = times;
  }

  /** Throws {@link Malformed} if the bytes are not one measurement. */
  public Row read(byte[] json) {
    return split(json).row(cells, times, false);
  }

  /** The text of a record's time, or nothing. Throws {@link Malformed}. */
  public String timeText(byte[] json) {
    RecordLayout layout = split(json);
    int time = layout.indexOf(Columns.TIME);
    return time < 0 ? "" : layout.timeText(cells, time);
  }

  /** A record's values as text, by key and in order. Throws {@link Malformed}. */
  public Map<String, String> cells(byte[] json) {
    parse(json);
    Map<String, String> byKey = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      byKey.putIfAbsent(keys.get(i), cells.get(i));
    }
    return byKey;
  }

  private RecordLayout split(byte[] json) {
    cells.clear();
    Shape shape = last != null && !nested && last.plain.split(json, cells) ? last : shape(json);
    last = shape;
    return shape.layout;
  }

  private void parse(byte[] json) {
    keys.clear();
    cells.clear();
    try (JsonParser parser = JSON.createParser(json)) {
      JsonToken first = parser.nextToken();
      if (first != JsonToken.START_OBJECT) {
        throw new Malformed(
            first == null ? "the record is empty" : "the record is not a JSON object");
      }
      members(parser, "", 0);
      if (parser.nextToken() != null) {
        throw new Malformed("there is more after the record's JSON object");
      }
    } catch (JsonProcessingException e) {
      throw new Malformed(
          "the record is not valid JSON: "
              + e.getOriginalMessage().replaceAll("(?s)(:| \\().*", "").replaceAll("\\p{Cc}", "?"));
    } catch (IOException e) {
      throw new Malformed("the record is not text in UTF-8");
    }
  }

  private void members(JsonParser parser, String path, int depth) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      String key = path + name;
      if (nested && token == JsonToken.START_OBJECT && depth < DEEPEST) {
        members(parser, key + ".", depth + 1);
        continue;
      }
      keys.add(key);
      if (nested && token == JsonToken.START_ARRAY) {
        cells.add(numbers(parser));
      } else if (token.isStructStart()) {
        requireOptional(key);
        parser.skipChildren();
        cells.add("");
      } else {
        cells.add(token == JsonToken.VALUE_NULL ? "" : parser.getText().strip());
      }
    }
  }

  /** An array's numbers as one cell, which may be a {@link PlaceCell}. */
  private static String numbers(JsonParser parser) throws IOException {
    StringJoiner cell = new StringJoiner(",", "[", "]").setEmptyValue("");
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (token.isNumeric()) {
        cell.add(parser.getText());
      }
      parser.skipChildren();
    }
    return cell.toString();
  }

  private Shape shape(byte[] json) {
    parse(json);
    Shape shape = shapes.get(keys);
    if (shape == null) {
      shape = new Shape(new RecordLayout(keys, columns), new PlainJson(keys));
      if (shapes.size() == MOST_SHAPES) {
        shapes.clear();
      }
      shapes.put(List.copyOf(keys), shape);
    }
    return shape;
  }

  private void requireOptional(String key) {
    if (!columns.resolve(key).isOptional()) {
      throw new Malformed(Malformed.quote(key) + " must be text or a number: records are flat");
    }
  }
}
