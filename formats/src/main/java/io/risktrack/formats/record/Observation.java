package io.risktrack.formats.record;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.SlantRange;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A row as one sensor of one model sees it. Its methods throw {@link Refusal}. */
record Observation(Model model, Station station, Row row) {
  private static final double FLIGHT_LEVEL = 30.48;

  Reading reading(SourceRecord source, long now) {
    String sensor = Objects.requireNonNullElse(row.sensor(), station.name());
    if (row.isEnd() && !row.has(Row.LAT) && station.fields().stream().noneMatch(row::has)) {
      return new Reading(
          row.time(), sensor, 0, 0, new double[0], Double.NaN, source, now, false, true);
    }
    Frame.Projected from = place();
    double[] values = values();
    double mirror = Double.NaN;
    if (station.isPolar()) {
      values[0] = Angles.compass(values[0] - from.convergence());
      mirror = Angles.compass(row.get(Row.AMBIGUOUS_BEARING) - from.convergence());
    }
    boolean onGlobe =
        model.perTrack() && station.planar() != null && !Double.isNaN(from.place().x());
    if (onGlobe
        && (station.isPosition()
            ? row.has(Row.X) && !row.has(Row.LAT)
            : !row.has(Row.SENSOR_LAT) && station.site().latLon() == null)) {
      throw new Refusal(
          Reject.Reason.NO_PLACE, "origin: per-track needs places in latitude and longitude");
    }
    return new Reading(
        row.time(),
        sensor,
        from.place().x(),
        from.place().y(),
        values,
        mirror == values[0] ? Double.NaN : mirror,
        source,
        now,
        onGlobe,
        row.isEnd());
  }

  private Frame.Projected place() {
    if ((row.has(Row.SENSOR_X) || row.has(Row.SENSOR_Y)) && !model.perTrack()) {
      return new Frame.Projected(new Place(required(Row.SENSOR_X), required(Row.SENSOR_Y)), 0);
    }
    if (row.has(Row.SENSOR_LAT) || row.has(Row.SENSOR_LON)) {
      return project(required(Row.SENSOR_LAT), required(Row.SENSOR_LON));
    }
    Frame.Projected fixed = station.at();
    Frame.LatLon site = station.site().latLon();
    if (fixed != null) {
      return fixed;
    } else if (site != null) {
      return project(site.lat(), site.lon());
    }
    if (station.isPolar() && (row.mentions(Row.SENSOR_X) || row.mentions(Row.SENSOR_LAT))) {
      throw new Refusal(
          Reject.Reason.NO_PLACE, "the sensor's place is empty, and the model gives it no \"at\"");
    }
    // Surveillance radars stand far apart, so one of unknown place cannot be taken as the origin.
    boolean apart = station.isPolar() && row.has(Row.SLANT_RANGE);
    return new Frame.Projected(apart ? new Place(Double.NaN, Double.NaN) : Place.ORIGIN, 0);
  }

  private double[] values() {
    List<String> fields = station.fields();
    if (station.isPosition()
        && (!row.has(Row.X) || model.perTrack())
        && (row.mentions(Row.LAT) || row.mentions(Row.LON))) {
      Place place = project(required(Row.LAT), required(Row.LON)).place();
      return new double[] {place.x(), place.y()};
    }
    boolean ranged = row.has(Row.RANGE) || row.has(Row.SLANT_RANGE);
    double[] values = new double[station.bearingOnly() != null && !ranged ? 1 : fields.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = station.isPolar() && i == 1 ? range() : required(fields.get(i));
    }
    if (station.isPolar() && values.length > 1 && values[1] < 0) {
      throw new Refusal(Reject.Reason.MALFORMED, "the range is negative");
    }
    if (station.isPolar() && Math.abs(values[0]) > 720) {
      throw new Refusal(Reject.Reason.MALFORMED, "the bearing " + values[0] + " is not in degrees");
    }
    return values;
  }

  /**
   * A surveillance radar's is worked out again if the model knows the radar's height, and the row
   * did not.
   */
  private double range() {
    double height =
        row.has(Row.SENSOR_ALTITUDE) ? row.get(Row.SENSOR_ALTITUDE) : station.site().altitude();
    boolean known = row.has(Row.RANGE) && (row.has(Row.SENSOR_ALTITUDE) || Double.isNaN(height));
    if (known || !row.has(Row.SLANT_RANGE) || !row.has(Row.FLIGHT_LEVEL)) {
      return required(Row.RANGE);
    }
    double ground =
        SlantRange.toGround(
            row.get(Row.SLANT_RANGE),
            row.get(Row.FLIGHT_LEVEL) * FLIGHT_LEVEL,
            Double.isNaN(height) ? 0 : height);
    if (Double.isNaN(ground)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the slant range is less than the target's height above the radar. Give the radar's own"
              + " height with --sensor-altitude METRES, or as the altitude of its \"at\"");
    }
    return ground;
  }

  /** Adding zero makes −0 and 0 the same measurement. */
  private double required(String field) {
    double value = row.get(field);
    if (Double.isNaN(value)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the record has no number for \"" + field + "\", which its sensor needs");
    }
    return value + 0.0;
  }

  private Frame.Projected project(double lat, double lon) {
    Frame frame = model.frame();
    if (Math.abs(lat) > 90 || Math.abs(lon) > 360) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "latitude " + lat + ", longitude " + lon + " is not on the globe");
    }
    if (model.perTrack()) {
      return new Frame.Projected(new Place(lon, lat), 0);
    }
    if (frame == null) {
      throw new Refusal(
          Reject.Reason.NO_ORIGIN,
          String.format(
              Locale.ROOT,
              "latitude and longitude need an origin in the model, such as: origin: {lat: %.2f,"
                  + " lon: %.2f}",
              lat,
              lon));
    }
    Frame.Projected projected = frame.project(lat, lon);
    double distance = projected.place().distance(Place.ORIGIN);
    if (distance > frame.reach()) {
      throw new Refusal(
          Reject.Reason.TOO_FAR,
          String.format(
              Locale.ROOT,
              "latitude %s, longitude %s is %.0f km from the origin, and the frame reaches %.0f km."
                  + " For the whole globe, give the model origin: per-track",
              lat,
              lon,
              distance / 1000,
              frame.reach() / 1000));
    }
    return projected;
  }
}
