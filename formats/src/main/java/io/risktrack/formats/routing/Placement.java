package io.risktrack.formats.routing;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.sensor.Place;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a row's places into a model's frame. Where each track has its own, they stay on the globe,
 * with a longitude for x and a latitude for y. Its methods throw {@link Refusal}.
 */
record Placement(Model model, Row row) {
  Frame.Projected sensor(Station station) {
    Frame.Projected given = given("sensor_");
    Frame.Projected place = given != null ? given : fixed(station);
    if (place != null) {
      return place;
    }
    boolean sights = station.isPlaced() && !station.isPosition();
    if (sights && (row.mentions(Row.SENSOR_X) || row.mentions(Row.SENSOR_LAT))) {
      throw new Refusal(
          Reject.Reason.NO_PLACE, "the sensor's place is empty, and the model gives it no \"at\"");
    }
    // Surveillance radars stand far apart, so one of unknown place cannot be taken as the origin.
    if (station.isPolar()
        && (row.has(Row.SLANT_RANGE)
            || (row.mentions(Row.SLANT_RANGE) && ReadingBuilder.isEmptyScan(station, row)))) {
      return new Frame.Projected(new Place(Double.NaN, Double.NaN), 0);
    }
    if (station.isRanging() || (sights && model.perTrack())) {
      throw new Refusal(
          Reject.Reason.NO_PLACE,
          "the record does not say where its sensor is, and the model gives it no \"at\"");
    }
    return new Frame.Projected(Place.ORIGIN, 0);
  }

  /**
   * Metres that stand beside degrees are in some grid of their own, which need not be the frame.
   */
  private boolean prefersGlobe(boolean hasDegrees) {
    return hasDegrees && (model.perTrack() || model.frame() != null);
  }

  Frame.Projected target() {
    boolean geodetic =
        (!row.has(Row.X) || prefersGlobe(row.has(Row.LAT)))
            && (row.mentions(Row.LAT) || row.mentions(Row.LON));
    return geodetic
        ? project(required(row, Row.LAT), required(row, Row.LON))
        : flat(new Place(required(row, Row.X), required(row, Row.Y)));
  }

  /** The place that a difference of ranges is taken from. */
  Place reference(boolean tall) {
    Station named = row.reference() == null ? null : model.stations().byName().get(row.reference());
    Frame.Projected given = given("reference_");
    Frame.Projected place = given != null || named == null ? given : fixed(named);
    if (place == null) {
      throw new Refusal(
          Reject.Reason.NO_PLACE,
          "a difference needs its reference: reference_x and reference_y, or in \"reference\" the"
              + " name of a sensor that the model gives an \"at\"");
    }
    return new Place(place.place().x(), place.place().y(), tall ? height("reference_", named) : 0);
  }

  /** The record's, or else the model's, or else 0. */
  double height(String whose, @Nullable Station station) {
    return DoubleStream.of(
                row.get(whose + Row.Z),
                row.get(whose + Row.ALTITUDE),
                station == null ? 0 : station.site().altitude(),
                0)
            .filter(Double::isFinite)
            .findFirst()
            .orElseThrow()
        + 0.0;
  }

  /**
   * The sensor's, in the frame. Null if the record places the sensor, which may then be moving, and
   * does not say.
   */
  @Nullable Place velocity(double convergence) {
    if (!row.has(Row.SENSOR_VX) && !row.has(Row.SENSOR_VY)) {
      return row.has(Row.SENSOR_X) || row.has(Row.SENSOR_LAT) ? null : Place.ORIGIN;
    }
    Place level =
        MovingFrame.turned(
            new Place(required(row, Row.SENSOR_VX), required(row, Row.SENSOR_VY)), -convergence);
    return new Place(level.x(), level.y(), row.has("sensor_vz") ? row.get("sensor_vz") : 0);
  }

  private Frame.@Nullable Projected given(String whose) {
    boolean sensor = whose.equals("sensor_");
    String x = sensor ? Row.SENSOR_X : whose + Row.X;
    String y = sensor ? Row.SENSOR_Y : whose + Row.Y;
    String lat = sensor ? Row.SENSOR_LAT : whose + Row.LAT;
    String lon = sensor ? Row.SENSOR_LON : whose + Row.LON;
    boolean geodetic = row.has(lat) || row.has(lon);
    if ((row.has(x) || row.has(y)) && !prefersGlobe(geodetic)) {
      return flat(new Place(required(row, x), required(row, y)));
    }
    return geodetic ? project(required(row, lat), required(row, lon)) : null;
  }

  private Frame.@Nullable Projected fixed(Station station) {
    Frame.Projected at = station.at();
    Frame.LatLon site = station.site().latLon();
    return at != null
        ? model.perTrack() ? flat(at.place()) : at
        : site != null ? project(site.lat(), site.lon()) : null;
  }

  private Frame.Projected flat(Place place) {
    if (model.perTrack()) {
      throw new Refusal(
          Reject.Reason.NO_PLACE, "origin: per-track needs places in latitude and longitude");
    }
    return new Frame.Projected(place, 0);
  }

  /** Adding zero makes −0 and 0 the same measurement. */
  static double required(Row row, String field) {
    double value = row.get(field);
    if (Double.isNaN(value)) {
      throw lacks(field);
    }
    return value + 0.0;
  }

  static Refusal lacks(String field) {
    return new Refusal(
        Reject.Reason.MALFORMED,
        "the record has no number for \"" + field + "\", which its sensor needs");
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
