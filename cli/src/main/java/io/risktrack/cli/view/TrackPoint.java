package io.risktrack.cli.view;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.risktrack.sensor.Place;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the view needs of an estimate. A number that it lacks is NaN.
 *
 * @param time as the record has it
 * @param x its longitude if it is on the globe
 * @param y its latitude if it is on the globe
 * @param covariance xx, xy and yy, in square metres; or empty
 */
record TrackPoint(
    String model,
    String target,
    String time,
    boolean onGlobe,
    double x,
    double y,
    double speed,
    double altitude,
    double cost,
    float[] covariance) {
  private static final JsonFactory JSON = new JsonFactory();

  /**
   * Null if the bytes are no estimate. It reads no tree, since it must keep up with the whole
   * topic.
   */
  static @Nullable TrackPoint of(byte[] record) {
    Map<String, String> texts = new HashMap<>();
    Map<String, Double> numbers = new HashMap<>();
    List<String> state = new ArrayList<>();
    float[] covariance = {};
    try (JsonParser json = JSON.createParser(record)) {
      for (String key = json.nextToken() == JsonToken.START_OBJECT ? json.nextFieldName() : null;
          key != null;
          key = json.nextFieldName()) {
        JsonToken token = json.nextToken();
        if (key.equals("state") && token == JsonToken.START_OBJECT) {
          for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            state.add(name);
            numbers.put(
                " " + name, json.nextToken().isNumeric() ? json.getDoubleValue() : Double.NaN);
            json.skipChildren();
          }
        } else if (key.equals("covariance") && token == JsonToken.START_ARRAY) {
          covariance = covariance(json, state.indexOf("x"), state.indexOf("y"));
        } else if (token.isNumeric()) {
          numbers.put(key, json.getDoubleValue());
        } else {
          texts.put(key, json.getText());
          json.skipChildren();
        }
      }
    } catch (IOException e) {
      return null;
    }
    ToDoubleFunction<String> number = key -> numbers.getOrDefault(key, Double.NaN);
    boolean onGlobe = numbers.containsKey("lat");
    String model = texts.get("model");
    String target = texts.get("target");
    String time = texts.get("time");
    return model == null || target == null || time == null || state.isEmpty()
        ? null
        : new TrackPoint(
            model,
            target,
            time,
            onGlobe,
            number.applyAsDouble(onGlobe ? "lon" : " x"),
            number.applyAsDouble(onGlobe ? "lat" : " y"),
            new Place(number.applyAsDouble(" vx"), number.applyAsDouble(" vy"))
                .distance(Place.ORIGIN),
            number.applyAsDouble(" z"),
            number.applyAsDouble("worst_case_cost"),
            covariance);
  }

  private static float[] covariance(JsonParser json, int east, int north) throws IOException {
    float[] found = new float[3];
    for (int row = 0; json.nextToken() == JsonToken.START_ARRAY; row++) {
      for (int column = 0; json.nextToken().isNumeric(); column++) {
        int place =
            row == east && column == east
                ? 0
                : row == east && column == north ? 1 : row == north && column == north ? 2 : -1;
        if (place >= 0) {
          found[place] = json.getFloatValue();
        }
      }
    }
    return found;
  }
}
