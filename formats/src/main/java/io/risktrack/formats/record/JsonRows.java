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
import org.jspecify.annotations.Nullable;

/** Reads measurements from flat JSON objects. Use one for each thread. */
public final class JsonRows {
  private static final int MOST_SHAPES = 64;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  private final Columns columns;
  private final TimeParser times;
  private final List<String> keys = new ArrayList<>();
  private final List<String> cells = new ArrayList<>();
  private final Map<List<String>, Shape> shapes = new HashMap<>();

  /** Nearly every record has the keys of the one before it. */
  private @Nullable Shape last;

  private record Shape(RecordLayout layout, PlainJson plain) {}

  public JsonRows(Columns columns, TimeParser times) {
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
    Shape shape = last != null && last.plain.split(json, cells) ? last : shape(json);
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
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        JsonToken token = parser.nextToken();
        keys.add(key);
        cells.add(
            token == JsonToken.VALUE_NULL || token.isStructStart() ? "" : parser.getText().strip());
        if (token.isStructStart()) {
          requireOptional(key);
          parser.skipChildren();
        }
      }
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
