package io.risktrack.analysis.page;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.sensor.Place;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the page draws. A report has one of everything, and a live page gets one after another of
 * what it has in view. Times are seconds since 1970, and places are on the map of their plane.
 *
 * @param start of the estimates that are held; NaN if there are none
 */
record Snapshot(
    List<Plane> planes,
    double start,
    double end,
    List<Target> targets,
    List<Sensor> sensors,
    List<Detections> detections,
    List<Alert> alerts) {
  /** A model's name has no slash. */
  static final String GLOBE = "/";

  /** One map, and where its targets and sensors are. */
  record Plane(String name, Coastlines.Box bounds) {}

  /** A time in which something has an open alert. It has no end while that is still so. */
  record Alarm(double from, @Nullable Double until) {}

  /**
   * A target.
   *
   * @param crowd how many it stands for, if that is more than itself
   * @param period the usual seconds between its rows
   * @param ends the times at which its tracks ended
   * @param facts null unless all that is held of it is here
   */
  record Target(
      String model,
      String name,
      String plane,
      @Nullable Integer crowd,
      float period,
      List<Double> ends,
      List<Alarm> alarms,
      ColumnSet estimates,
      @Nullable Facts facts) {}

  /**
   * What only a target's own panel shows.
   *
   * @param steps how many estimates it has had, of which the rows may be a few
   * @param distance the metres between its first row and its last
   */
  record Facts(
      String title,
      String aliases,
      boolean associated,
      long steps,
      double distance,
      double circumference,
      Map<String, Long> rejects,
      ColumnSet smoothed,
      Truth.@Nullable Score score) {}

  record Sensor(
      String model,
      String name,
      String plane,
      @Nullable JsonNode coverage,
      List<Alarm> alarms,
      ColumnSet path,
      ColumnSet offsets) {}

  record Detections(String model, String plane, ColumnSet columns) {}

  /**
   * An episode.
   *
   * @param name of the sensor or the target that it is about
   * @param ending the clearing's message
   * @param change the whole event's, once it has cleared
   * @param path for a zone, the way that would cross it
   */
  record Alert(
      String id,
      String model,
      String name,
      String title,
      String plane,
      String kind,
      String cause,
      double from,
      @Nullable Double until,
      String message,
      String ending,
      @Nullable JsonNode change,
      @Nullable JsonNode cost,
      @Nullable Place place,
      String zone,
      List<Place> path,
      Set<String> targets) {}

  /** A zone, as {@link LayoutFile} has it. */
  record Zone(String model, String plane, JsonNode shape) {}
}
