package io.risktrack.formats.model;

import io.risktrack.association.model.OffsetPrior;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Locus;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.modifier.Modifier;
import io.risktrack.sensor.spatial.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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
    Site site,
    Calibration calibration) {
  /**
   * What a model says of a sensor's place, apart from any frame.
   *
   * @param latLon null if it gives none
   * @param altitude its z, in metres above the sea, or NaN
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
    this(instrument, bearingOnly, fields, at, area, Site.UNKNOWN, Calibration.NONE);
  }

  Station with(UnaryOperator<Instrument> change) {
    return new Station(
        change.apply(instrument),
        bearingOnly == null ? null : change.apply(bearingOnly),
        fields,
        at,
        area,
        site,
        calibration);
  }

  public String name() {
    return instrument.name();
  }

  /** Whether it takes bearings from its place. Its first value is then the bearing. */
  public boolean isPolar() {
    return isPlaced() && fields.get(0).equals(Row.BEARING);
  }

  /** Whether its first two values are the target's x and y. */
  public boolean isPosition() {
    return isPlaced() && fields.get(0).equals(Row.X);
  }

  /** Whether it measures where the target is, in any way. */
  public boolean isPlaced() {
    return locus() != Locus.NONE;
  }

  /** Whether it measures distances, their differences or arrivals, and no direction. */
  public boolean isRanging() {
    return locus().isOfDistances();
  }

  /** Whether it sees places, and is not one of the plane's three kinds, which have closed forms. */
  public boolean isSpatial() {
    return isPlaced() && instrument.sensor().plane() == null;
  }

  /** Whether it is a built-in sensor of differences or arrivals. */
  public boolean isDifference() {
    return locus() == Locus.HYPERBOLA && space() != null;
  }

  public Locus locus() {
    return instrument.sensor().locus();
  }

  public boolean isArrival() {
    return calibration.window() > 0;
  }

  /** Null for a sensor of the plane's three kinds, a plugin's, and one that does not see places. */
  public @Nullable Space space() {
    return Space.of(Modifier.bare(instrument.sensor()));
  }

  /** The sensor as one of the plane's three kinds, or null if it is none of them. */
  public @Nullable PlanarSensor planar() {
    Sensor sensor = instrument.sensor();
    int[] plane = sensor.plane();
    if (plane == null) {
      return null;
    }
    return new PlanarSensor(
        isPosition()
            ? PlanarSensor.Kind.POSITION
            : locus() == Locus.LINE ? PlanarSensor.Kind.BEARING : PlanarSensor.Kind.RANGE_BEARING,
        IntStream.range(0, fields.size())
            .mapToDouble(i -> Math.sqrt(sensor.covariance(i, i)))
            .toArray(),
        plane[0],
        plane[1]);
  }

  /**
   * Each value's offset and then the clock's, in corrected units. An arrival's value is its clock.
   */
  public List<OffsetPrior> offsets() {
    List<OffsetPrior> offsets = new ArrayList<>();
    double clock = calibration.clock() / 1e6;
    for (int i = 0; i <= fields.size(); i++) {
      String name = i < fields.size() ? fields.get(i) : Columns.TIME;
      double sigma = i < calibration.unknown().length ? calibration.unknown()[i] : 0;
      offsets.add(
          new OffsetPrior(
              name,
              (name.equals(Columns.TIME) ? clock : 0)
                  + calibration.distort(i, 0) / calibration.scaleOf(i),
              sigma / calibration.scaleOf(i)));
    }
    return offsets;
  }
}
