package io.risktrack.formats.record;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Takes a row to every model that declares its sensor, in that model's frame. */
public final class Router {
  private static final Pattern TRACK_ID = Pattern.compile("(?s)(.*/)?T[1-9][0-9]*");

  /** How far ahead of the clock a record may be dated, by default, in seconds. */
  public static final double FUTURE = 3600;

  private final List<Model> models;
  private final long future;

  /** Receives what comes of a row. */
  public interface Routes {
    /** A measurement of a target or, if it is a raw detection, in an area. */
    void deliver(Model model, String key, boolean detection, Reading reading);

    void reject(Reject reject);
  }

  /** A model cannot use a row. */
  private static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final Reject.Reason reason;

    Refusal(Reject.Reason reason, String message) {
      super(message, null, false, false);
      this.reason = reason;
    }
  }

  /** Records more than {@code future} seconds ahead of the clock are refused. */
  public Router(List<Model> models, double future) {
    this.models = List.copyOf(models);
    this.future = Math.round(future * 1000);
  }

  /** The clock is in milliseconds. */
  public void route(Row row, SourceRecord source, long now, Routes routes) {
    if (row.time() / 1000 - now > future) {
      String message =
          Times.format(row.time()) + " is more than " + future / 1000 + " s ahead of the clock";
      routes.reject(new Reject(Reject.Reason.FUTURE, message, null, row.target(), source));
      return;
    }
    boolean declared = false;
    for (Model model : models) {
      Station station = model.stations().find(row.sensor());
      if (station != null) {
        declared = true;
        try {
          deliver(model, station, row, source, now, routes);
        } catch (Refusal refusal) {
          routes.reject(
              new Reject(
                  refusal.reason,
                  String.valueOf(refusal.getMessage()),
                  model.name(),
                  row.target(),
                  source));
        }
      }
    }
    if (!declared) {
      String sensor = row.sensor();
      String known =
          models.stream()
              .flatMap(m -> m.stations().all().stream())
              .map(Station::name)
              .distinct()
              .collect(Collectors.joining(", "));
      String cause =
          sensor == null
              ? "the record names no sensor"
              : "no model has a sensor " + Malformed.quote(sensor);
      routes.reject(
          new Reject(
              Reject.Reason.UNKNOWN_SENSOR,
              cause + ". The sensors are: " + known,
              null,
              row.target(),
              source));
    }
  }

  private static void deliver(
      Model model, Station station, Row row, SourceRecord source, long now, Routes routes) {
    String sensor = Objects.requireNonNullElse(row.sensor(), station.name());
    String target = row.target();
    if (target == null && model.association() == null) {
      throw new Refusal(
          Reject.Reason.NO_TARGET,
          "the record has no target. For a log, name it with --column target=NAME or --target NAME;"
              + " for raw detections, give the model an association section");
    }
    if (target != null && model.association() != null && TRACK_ID.matcher(target).matches()) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "association gives its own tracks names such as T1 and AREA/T1. Rename the target");
    }
    Frame.Projected from = place(model, station, row);
    double[] values = values(model, station, row);
    double mirror = Double.NaN;
    if (station.isPolar()) {
      values[0] = Angles.compass(values[0] - from.convergence());
      mirror = Angles.compass(row.get(Row.AMBIGUOUS_BEARING) - from.convergence());
    }

    Reading reading =
        new Reading(
            row.time(),
            sensor,
            from.place().x(),
            from.place().y(),
            values,
            mirror == values[0] ? Double.NaN : mirror,
            source,
            now);
    String key = target != null ? target : Objects.requireNonNullElse(row.area(), station.area());
    if (reading.inOwnFrame() && !key.startsWith(sensor + "/")) {
      key = key.isEmpty() ? sensor : key + "@" + sensor;
    }
    routes.deliver(model, key, target == null, reading);
  }

  private static Frame.Projected place(Model model, Station station, Row row) {
    if (row.has(Row.SENSOR_X) || row.has(Row.SENSOR_Y)) {
      return new Frame.Projected(
          new Place(required(row, Row.SENSOR_X), required(row, Row.SENSOR_Y)), 0);
    }
    if (row.has(Row.SENSOR_LAT) || row.has(Row.SENSOR_LON)) {
      return project(model, required(row, Row.SENSOR_LAT), required(row, Row.SENSOR_LON));
    }
    Frame.Projected fixed = station.at();
    if (fixed != null) {
      return fixed;
    }
    if (station.isPolar() && (row.mentions(Row.SENSOR_X) || row.mentions(Row.SENSOR_LAT))) {
      throw new Refusal(
          Reject.Reason.NO_PLACE, "the sensor's place is empty, and the model gives it no \"at\"");
    }
    // Surveillance radars stand far apart, so one of unknown place cannot be taken as the origin.
    boolean apart = station.isPolar() && row.has(Row.SLANT_RANGE);
    return new Frame.Projected(apart ? new Place(Double.NaN, Double.NaN) : Place.ORIGIN, 0);
  }

  private static double[] values(Model model, Station station, Row row) {
    List<String> fields = station.fields();
    if (station.isPosition()
        && !row.has(Row.X)
        && (row.mentions(Row.LAT) || row.mentions(Row.LON))) {
      Place place = project(model, required(row, Row.LAT), required(row, Row.LON)).place();
      return new double[] {place.x(), place.y()};
    }
    double[] values =
        new double[station.bearingOnly() != null && !row.has(Row.RANGE) ? 1 : fields.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = required(row, fields.get(i));
    }
    if (station.isPolar() && values.length > 1 && values[1] < 0) {
      throw new Refusal(Reject.Reason.MALFORMED, "the range is negative");
    }
    if (station.isPolar() && Math.abs(values[0]) > 720) {
      throw new Refusal(Reject.Reason.MALFORMED, "the bearing " + values[0] + " is not in degrees");
    }
    return values;
  }

  /** Adding zero makes −0 and 0 the same measurement. */
  private static double required(Row row, String field) {
    double value = row.get(field);
    if (Double.isNaN(value)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the record has no number for \"" + field + "\", which its sensor needs");
    }
    return value + 0.0;
  }

  private static Frame.Projected project(Model model, double lat, double lon) {
    Frame frame = model.frame();
    if (Math.abs(lat) > 90 || Math.abs(lon) > 360) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "latitude " + lat + ", longitude " + lon + " is not on the globe");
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
              "latitude %s, longitude %s is %.0f km from the origin, and the frame reaches %.0f km",
              lat,
              lon,
              distance / 1000,
              frame.reach() / 1000));
    }
    return projected;
  }
}
