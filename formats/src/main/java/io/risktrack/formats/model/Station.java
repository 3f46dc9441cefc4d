package io.risktrack.formats.model;

import io.risktrack.formats.geo.Frame;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One of a model's `sensors`.
 *
 * @param bearingOnly the instrument for a record without its range, if the range is optional
 * @param fields the names under which records give the sensor's values
 * @param at its place, if that is fixed and given
 * @param area of its raw detections, where a record names none
 * @param site where it stands on the globe
 */
public record Station(
    Instrument instrument,
    @Nullable Instrument bearingOnly,
    List<String> fields,
    Frame.@Nullable Projected at,
    String area,
    Site site) {
  /**
   * What a model says of a sensor's place, apart from any frame.
   *
   * @param latLon null if it gives none
   * @param altitude in metres above the sea, or NaN
   */
  public record Site(Frame.@Nullable LatLon latLon, double altitude) {
    static final Site UNKNOWN = new Site(null, Double.NaN);
  }

  /** A station with no place on the globe. */
  public Station(
      Instrument instrument,
      @Nullable Instrument bearingOnly,
      List<String> fields,
      Frame.@Nullable Projected at,
      String area) {
    this(instrument, bearingOnly, fields, at, area, Site.UNKNOWN);
  }

  Station with(UnaryOperator<Instrument> change) {
    return new Station(
        change.apply(instrument),
        bearingOnly == null ? null : change.apply(bearingOnly),
        fields,
        at,
        area,
        site);
  }

  public String name() {
    return instrument.name();
  }

  /** Whether it takes bearings from its place. */
  public boolean isPolar() {
    return planar() != null && !isPosition();
  }

  public boolean isPosition() {
    PlanarSensor planar = planar();
    return planar != null && planar.kind() == PlanarSensor.Kind.POSITION;
  }

  public @Nullable PlanarSensor planar() {
    Sensor sensor =
        instrument.sensor() instanceof StateNoiseSensor varying
            ? varying.sensor()
            : instrument.sensor();
    return sensor instanceof PlanarSensor planar ? planar : null;
  }
}
