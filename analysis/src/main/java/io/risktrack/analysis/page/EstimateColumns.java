package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Makes the columns of a target's estimates. */
final class EstimateColumns {
  /** The most states of a chain that a row has. */
  static final int LIKELIEST = 8;

  private static final List<String> WHO = List.of("identity", "attributes", "sensors");

  private final ColumnSet columns = new ColumnSet();
  private final Layout layout;
  private final boolean identifying;
  private JsonNode who = JsonNodeFactory.instance.objectNode();

  /** Where its model gives targets an identity, a row without one is `anonymous`. */
  EstimateColumns(Layout layout, boolean identifying) {
    this.layout = layout;
    this.identifying = identifying;
  }

  ColumnSet columns() {
    return columns;
  }

  /** Adds a row of only what is known without reading the record. */
  void addBare(TrackPoint point) {
    columns.row(point.time()).put("", point.isPlaced() ? new Place(point.x(), point.y()) : null);
    columns.put("cost", point.cost(), 3);
    columns.put("anonymous", identifying && !point.identified() ? 1 : Double.NaN, 1);
  }

  /** Adds a row, and returns its record. */
  JsonNode add(TrackPoint point) {
    addBare(point);
    JsonNode record = Page.tree(point.json());
    if (point.isWhole()) {
      state(record, point.isPlaced());
      columns
          .put(Row.SPEED, number(record, Row.SPEED), 4)
          .put(Row.COURSE, number(record, Row.COURSE), 4);
      columns.put("filter_cost", number(record, "filter_cost"), 3);
      who(record);
      probabilities(record);
      observer(record.path("observer"));
      sides(record, new Place(point.x(), point.y()));
    }
    return record;
  }

  /** Makes the columns of smoothed estimates, which need no more than their values. */
  static ColumnSet smoothed(List<TrackPoint> points) {
    ColumnSet columns = new ColumnSet();
    for (TrackPoint point : points) {
      columns.row(point.time()).put("", new Place(point.x(), point.y()));
      JsonNode record = Page.tree(point.json());
      columns
          .put(Row.SPEED, number(record, Row.SPEED), 4)
          .put(Row.COURSE, number(record, Row.COURSE), 4);
      record
          .path("state")
          .forEachEntry((name, value) -> value(columns, name, value, point.isPlaced()));
    }
    return columns;
  }

  private static void value(ColumnSet columns, String name, JsonNode value, boolean placed) {
    if (!placed || !(name.equals(Row.X) || name.equals(Row.Y))) {
      columns.put("v:" + name, value.asDouble(Double.NaN), 6);
    }
  }

  private void state(JsonNode record, boolean placed) {
    JsonNode state = record.path("state");
    List<String> names = names(state);
    for (int i = 0; i < names.size(); i++) {
      value(columns, names.get(i), state.path(names.get(i)), placed);
      columns.put("s:" + names.get(i), Math.sqrt(covariance(record, i, i)), 4);
    }
    if (placed) {
      columns.put("xy", covariance(record, names.indexOf(Row.X), names.indexOf(Row.Y)), 5);
      double turn = Math.rint(layout.convergence(place(state)));
      columns.put("convergence", turn == 0 ? Double.NaN : turn, 3);
    }
  }

  /** A row has this only where it changes. */
  private void who(JsonNode record) {
    ObjectNode now = JsonNodeFactory.instance.objectNode();
    WHO.stream().filter(record::has).forEach(key -> now.set(key, record.get(key)));
    if (!now.equals(who)) {
      who = now;
      columns.put("who", now);
    }
  }

  private void probabilities(JsonNode record) {
    if (record.has("probabilities")) {
      ObjectNode likeliest = JsonNodeFactory.instance.objectNode();
      record
          .path("probabilities")
          .propertyStream()
          .sorted(Comparator.comparingDouble(entry -> -entry.getValue().asDouble()))
          .limit(LIKELIEST)
          .filter(entry -> entry.getValue().asDouble() >= 0.001)
          .forEach(
              entry ->
                  likeliest.set(entry.getKey(), ColumnSet.rounded(entry.getValue().asDouble(), 3)));
      columns.put("p", likeliest).put("label", record.path("label"));
    }
  }

  private void observer(JsonNode observer) {
    observer.forEachEntry(
        (name, value) ->
            columns.put(
                "o:" + name,
                value.isArray()
                    ? list(value.valueStream().mapToDouble(JsonNode::asDouble).toArray())
                    : value));
  }

  /** A side is placed by its offset from the estimate, which serves in any frame. */
  private void sides(JsonNode record, Place at) {
    ArrayNode sides = JsonNodeFactory.instance.arrayNode();
    Place middle = place(record.path("state"));
    for (JsonNode side : record.path("sides")) {
      Place own = place(side.path("state"));
      double bearing =
          Angles.bearing(own.x() - middle.x(), own.y() - middle.y()) + layout.convergence(middle);
      Place there = Layout.toward(at, record.has(Row.LAT), bearing, own.distance(middle));
      int x = names(side.path("state")).indexOf(Row.X);
      int y = names(side.path("state")).indexOf(Row.Y);
      sides
          .addObject()
          .put(Row.X, there.x())
          .put(Row.Y, there.y())
          .<ObjectNode>set("probability", ColumnSet.rounded(number(side, "probability"), 3))
          .set(
              "covariance",
              list(covariance(side, x, x), covariance(side, x, y), covariance(side, y, y)));
    }
    if (!sides.isEmpty()) {
      columns.put("sides", sides);
    }
  }

  private static ArrayNode list(double... values) {
    return JsonNodeFactory.instance
        .arrayNode()
        .addAll(Arrays.stream(values).mapToObj(value -> ColumnSet.rounded(value, 5)).toList());
  }

  private static List<String> names(JsonNode state) {
    return state.propertyStream().map(Map.Entry::getKey).toList();
  }

  private static double covariance(JsonNode record, int row, int column) {
    return record.path("covariance").path(row).path(column).asDouble(Double.NaN);
  }

  private static Place place(JsonNode state) {
    return new Place(number(state, Row.X), number(state, Row.Y));
  }

  private static double number(JsonNode record, String key) {
    return record.path(key).asDouble(Double.NaN);
  }
}
