package io.risktrack.analysis.page;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Place;
import io.risktrack.track.Track;
import java.io.IOException;

/**
 * The little that is read of every record. No tree is built, since this must keep up with a whole
 * topic. A text that the record lacks is empty.
 *
 * @param target for a detection, the track that it joined
 * @param title its name or call sign, and failing those its identity
 * @param aliases its identity and all its attributes, for the search
 * @param troubled whether it is an estimate that did not meet the constraint
 * @param vantage its sensor's place, as the record has it
 */
record PageRecord(
    String model,
    String target,
    String sensor,
    String title,
    String aliases,
    boolean onGlobe,
    boolean troubled,
    Place vantage,
    TrackPoint point) {

  Subject ofTarget() {
    return new Subject(model, target);
  }

  Subject ofSensor() {
    return new Subject(model, sensor);
  }

  /** Throws {@link Malformed} unless the bytes are an object with a model and a time. */
  static PageRecord of(byte[] record) {
    Reader reader = new Reader();
    try (JsonParser json = Page.JSON.createParser(record)) {
      if (json.nextToken() == JsonToken.START_OBJECT) {
        reader.fields(json);
      }
    } catch (IOException e) {
      throw new Malformed("it is not JSON");
    }
    return reader.finish(record);
  }

  private static final class Reader {
    private String model = "";
    private String target = "";
    private String sensor = "";
    private String identity = "";
    private String name = "";
    private String attributes = "";
    private long time = Track.NEVER;
    private boolean troubled;
    private double x = Double.NaN;
    private double y = Double.NaN;
    private double lon = Double.NaN;
    private double lat = Double.NaN;
    private double sensorX = Double.NaN;
    private double sensorY = Double.NaN;
    private double cost = Double.NaN;

    void fields(JsonParser json) throws IOException {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        boolean object = json.nextToken() == JsonToken.START_OBJECT;
        if (object && (key.equals("state") || key.equals("attributes"))) {
          inner(json, key.equals("state"));
        } else {
          field(key, json);
          json.skipChildren();
        }
      }
    }

    private void field(String key, JsonParser json) throws IOException {
      switch (key) {
        case "model" -> model = json.getText();
        case "target", "track" -> target = json.getText();
        case "sensor" -> sensor = json.getText();
        case "identity" -> identity = json.getText();
        case "constraint" -> troubled = !json.getText().equals("met");
        case "time" ->
            time =
                json.currentToken().isNumeric()
                    ? Times.of(json.getDoubleValue(), Times.SECOND)
                    : TimeParser.STANDARD.parse(json.getText(), Double.NaN, false);
        case Row.LON -> lon = json.getValueAsDouble(Double.NaN);
        case Row.LAT -> lat = json.getValueAsDouble(Double.NaN);
        case Row.SENSOR_X, Row.SENSOR_LON -> sensorX = json.getValueAsDouble(Double.NaN);
        case Row.SENSOR_Y, Row.SENSOR_LAT -> sensorY = json.getValueAsDouble(Double.NaN);
        case "worst_case_cost" -> cost = json.getValueAsDouble(Double.NaN);
        default -> {}
      }
    }

    private void inner(JsonParser json, boolean state) throws IOException {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        if (!state) {
          attributes += "\n" + json.getText();
          name =
              key.equals("name") || (key.equals("callsign") && name.isEmpty())
                  ? json.getText()
                  : name;
        } else if (key.equals(Row.X)) {
          x = json.getValueAsDouble(Double.NaN);
        } else if (key.equals(Row.Y)) {
          y = json.getValueAsDouble(Double.NaN);
        }
        json.skipChildren();
      }
    }

    PageRecord finish(byte[] record) {
      if (model.isEmpty() || time == Track.NEVER) {
        throw new Malformed("it has no model or no time");
      }
      boolean onGlobe = Double.isFinite(lat + lon);
      return new PageRecord(
          model,
          target,
          sensor,
          name.isEmpty() ? identity : name,
          attributes.isEmpty() ? identity : identity + attributes,
          onGlobe,
          troubled,
          new Place(sensorX, sensorY),
          new TrackPoint(
              time,
              onGlobe ? lon : x,
              onGlobe ? lat : y,
              (float) cost,
              !identity.isEmpty(),
              record));
    }
  }
}
