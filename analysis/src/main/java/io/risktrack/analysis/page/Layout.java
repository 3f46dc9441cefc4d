package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.TrackPolicy;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs of one model, as {@link LayoutFile} has it.
 *
 * @param frame null unless it has one origin
 * @param timeout the microseconds between two estimates above which they are of two tracks
 * @param settle the microseconds at the start of a target's estimates that are not scored
 * @param circumference of a chain on a ring, or 0
 */
record Layout(
    @Nullable Frame frame,
    boolean onGlobe,
    long timeout,
    long settle,
    double circumference,
    Map<String, Site> sensors,
    JsonNode zones) {
  static final Layout UNKNOWN = read(MissingNode.getInstance());

  /**
   * A sensor, as its model states it.
   *
   * @param place on the map
   */
  record Site(@Nullable Place place, @Nullable JsonNode coverage) {}

  /** Reads the layouts by model. A replay's summary has enough of the same keys to serve. */
  static Map<String, Layout> readAll(JsonNode file) {
    Map<String, Layout> all = new LinkedHashMap<>();
    file.path("models").forEachEntry((name, model) -> all.put(name, read(model)));
    return all;
  }

  private static Layout read(JsonNode model) {
    JsonNode origin = model.path("origin");
    Map<String, Site> sensors = new LinkedHashMap<>();
    Layout layout =
        new Layout(
            origin.isObject()
                ? new Frame(
                    origin.path(Row.LAT).asDouble(),
                    origin.path(Row.LON).asDouble(),
                    Frame.DEFAULT_REACH)
                : null,
            !origin.isMissingNode(),
            Math.round(1e6 * model.path("timeout").asDouble(TrackPolicy.DEFAULT.timeout())),
            Math.round(1e6 * model.path("settle").asDouble()),
            model.path("circumference").asDouble(),
            sensors,
            model.path("zones"));
    model
        .path("sensors")
        .forEachEntry(
            (name, sensor) ->
                sensors.put(name, new Site(layout.place(sensor), sensor.get("coverage"))));
    return layout;
  }

  /** Whether nothing says where the model's frame is, nor even that it is flat. */
  @SuppressWarnings("ReferenceEquality")
  boolean isUnknown() {
    return this == UNKNOWN;
  }

  Site site(String sensor) {
    return sensors.getOrDefault(sensor, sensors.getOrDefault(Stations.ANY, new Site(null, null)));
  }

  /** Where an object with a latitude and a longitude, or with an x and a y, is on the map. */
  @Nullable Place place(JsonNode record) {
    if (record.has(Row.LAT)) {
      return new Place(record.path(Row.LON).asDouble(), record.path(Row.LAT).asDouble());
    }
    return record.has(Row.X) && record.has(Row.Y)
        ? onMap(new Place(record.path(Row.X).asDouble(), record.path(Row.Y).asDouble()))
        : null;
  }

  /** Where a place of the model's frame is on the map. With no one frame, it is there already. */
  Place onMap(Place place) {
    return frame == null ? place : of(frame.unproject(place.x(), place.y()));
  }

  /** What is added to a bearing of the frame, at one of its places, to make it true. */
  double convergence(Place place) {
    return frame == null ? 0 : Angles.wrap(frame.locate(place.x(), place.y()).convergence(), 360);
  }

  /** The place that lies some metres from another on the map, at a true bearing. */
  static Place toward(Place from, boolean onGlobe, double bearing, double metres) {
    Place offset = Place.ORIGIN.toward(bearing, metres);
    return onGlobe
        ? of(about(from).unproject(offset.x(), offset.y()))
        : from.toward(bearing, metres);
  }

  /** The metres between two places on the map. */
  static double distance(Place from, Place to, boolean onGlobe) {
    return onGlobe
        ? about(from).project(to.y(), to.x()).place().distance(Place.ORIGIN)
        : from.distance(to);
  }

  private static Frame about(Place place) {
    return new Frame(place.y(), place.x(), Frame.DEFAULT_REACH);
  }

  private static Place of(Frame.LatLon place) {
    return new Place(place.lon(), place.lat());
  }
}
