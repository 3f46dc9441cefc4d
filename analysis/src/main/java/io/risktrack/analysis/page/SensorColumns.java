package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.Comparator;
import java.util.List;

/** Makes the columns of detections, and of a sensor's learnt offsets. */
final class SensorColumns {
  private SensorColumns() {}

  static ColumnSet offsets(List<TrackPoint> points) {
    ColumnSet columns = new ColumnSet();
    for (TrackPoint point : inOrder(points)) {
      JsonNode record = Page.tree(point.json());
      columns.row(point.time());
      record
          .path("offset")
          .forEachEntry((name, value) -> columns.put("v:" + name, value.asDouble(), 4));
      record
          .path("sigma")
          .forEachEntry((name, value) -> columns.put("s:" + name, value.asDouble(), 3));
    }
    return columns;
  }

  /**
   * A row has its sensor and any track; a place, if it points at one; and its bearings, made true,
   * with the place that they are from. One with neither has its values.
   */
  static ColumnSet detections(List<TrackPoint> points, Layout layout) {
    ColumnSet columns = new ColumnSet();
    for (TrackPoint point : inOrder(points)) {
      JsonNode record = Page.tree(point.json());
      columns.row(point.time()).put("sensor", record.path("sensor"));
      columns.put("track", record.path(record.has("track") ? "track" : "target"));
      Place place = layout.isUnknown() ? null : layout.place(record);
      if (place != null) {
        columns.put("", place);
      } else if (record.has(Row.BEARING)
          && (record.has(Row.SENSOR_X) || record.has(Row.SENSOR_LON))) {
        bearing(columns, record, layout);
      } else {
        record
            .propertyStream()
            .filter(
                field -> field.getValue().isNumber() && !field.getKey().matches("time|sensor_.*"))
            .forEach(field -> columns.put("v:" + field.getKey(), field.getValue().asDouble(), 6));
      }
    }
    return columns;
  }

  private static void bearing(ColumnSet columns, JsonNode record, Layout layout) {
    boolean degrees = record.has(Row.SENSOR_LON);
    Place vantage =
        new Place(
            record.path(degrees ? Row.SENSOR_LON : Row.SENSOR_X).asDouble(),
            record.path(degrees ? Row.SENSOR_LAT : Row.SENSOR_Y).asDouble());
    double turn = layout.convergence(vantage);
    double bearing = record.path(Row.BEARING).asDouble() + turn;
    columns.put(Row.BEARING, bearing, 5);
    columns.put("mirror", record.path(Row.AMBIGUOUS_BEARING).asDouble(Double.NaN) + turn, 5);
    if (layout.isUnknown()) {
      return;
    }
    Place from = layout.onMap(vantage);
    if (record.has(Row.RANGE)) {
      double ground =
          record.path(Row.RANGE).asDouble() * Angles.cos(record.path("elevation").asDouble());
      columns.put("", Layout.toward(from, layout.onGlobe(), bearing, ground));
    } else {
      columns.put("from_", from);
    }
  }

  private static List<TrackPoint> inOrder(List<TrackPoint> points) {
    return points.stream()
        .filter(TrackPoint::isWhole)
        .sorted(Comparator.comparingLong(TrackPoint::time))
        .toList();
  }
}
