package io.risktrack.analysis.page;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.sensor.Place;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows in order of time, as the columns that the page draws. A column has null where a row lacks
 * it, and stops at its last value. The user's own names come after a letter and a colon.
 */
final class ColumnSet {
  /** Enough for a tenth of a metre in degrees, and for a centimetre in a national grid. */
  static final int PLACE_DIGITS = 9;

  private final ObjectNode columns = JsonNodeFactory.instance.objectNode();
  private int rows;

  /** Only the times and places of some points. */
  static ColumnSet path(List<TrackPoint> points) {
    ColumnSet columns = new ColumnSet();
    points.forEach(point -> columns.row(point.time()).put("", new Place(point.x(), point.y())));
    return columns;
  }

  @JsonValue
  JsonNode json() {
    return columns;
  }

  /** Starts a row. */
  ColumnSet row(long time) {
    rows++;
    return put("t", raw(BigDecimal.valueOf(time, 6).stripTrailingZeros().toPlainString()));
  }

  ColumnSet put(String column, JsonNode value) {
    if (!value.isMissingNode()) {
      ArrayNode cells = columns.withArrayProperty(column);
      while (cells.size() < rows - 1) {
        cells.addNull();
      }
      cells.add(value);
    }
    return this;
  }

  ColumnSet put(String column, double value, int digits) {
    return Double.isFinite(value) ? put(column, rounded(value, digits)) : this;
  }

  /** A place on the map, as the columns x and y after a prefix. */
  ColumnSet put(String prefix, @Nullable Place place) {
    return place == null
        ? this
        : put(prefix + Row.X, place.x(), PLACE_DIGITS).put(prefix + Row.Y, place.y(), PLACE_DIGITS);
  }

  static JsonNode rounded(double value, int digits) {
    return raw(Double.isFinite(value) ? Display.round(value, digits) : "null");
  }

  private static JsonNode raw(String json) {
    return JsonNodeFactory.instance.rawValueNode(new RawValue(json));
  }
}
