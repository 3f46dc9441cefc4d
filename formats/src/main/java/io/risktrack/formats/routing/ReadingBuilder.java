package io.risktrack.formats.routing;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.SensorModel;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.SlantRange;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.record.Tag;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.MeasurementMetadata;
import io.risktrack.sensor.spatial.DifferenceSensor;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A row as one sensor of one model sees it. Its methods throw {@link Refusal}. */
record ReadingBuilder(Model model, Station station, Row row) {

  /** Values that a record may leave out, though its sensor has a sigma for them. */
  private static final Set<String> OPTIONAL =
      Set.of(Row.Z, Row.ELEVATION, Row.SPEED, Row.COURSE, Row.FREQUENCY, "range_rate");

  Reading reading(SourceRecord source, long now) {
    String sensor = Objects.requireNonNullElse(row.sensor(), station.name());
    long time = row.time() - station.calibration().clock();
    boolean ends = row.isEnd() && !model.fuses();
    SortedMap<String, String> attributes = attributes(model, row);
    if ((row.isEnd() && hasNoValues(station, row)) || onlyDescribes(model, station, row)) {
      return new Reading(
          time,
          sensor,
          0,
          0,
          new double[0],
          Double.NaN,
          source,
          now,
          false,
          ends,
          MeasurementMetadata.PLAIN,
          new Tag(model.fuses() ? row.target() : null, null, attributes));
    }
    String label = label(sensor);
    Placement placement = new Placement(model, row);
    Frame.Projected from = placement.sensor(station);
    boolean empty = isEmptyScan(station, row);
    Frame.Projected fix = station.isPosition() && !empty ? placement.target() : null;
    double[] values = empty ? new double[0] : values(fix);
    double mirror = Double.NaN;
    if (station.isPolar() && !empty) {
      values[0] = Angles.compass(values[0] - from.convergence());
      mirror = Angles.compass(station.calibration().correct(0, otherSide()) - from.convergence());
    }
    boolean onGlobe = model.perTrack() && station.isPlaced() && !Double.isNaN(from.place().x());
    return new Reading(
        time,
        sensor,
        from.place().x(),
        from.place().y(),
        values,
        empty || mirror == values[0] ? Double.NaN : mirror,
        source,
        now,
        onGlobe,
        ends,
        metadata(placement, from, model.follows(sensor)),
        label == null && attributes.isEmpty() ? Tag.NONE : new Tag(label, null, attributes));
  }

  /** What association is to weigh. A sensor's own track number, such as radar/17, names no one. */
  private @Nullable String label(String sensor) {
    String target = model.fuses() ? row.target() : null;
    SensorModel own = target == null ? null : requireNonNull(model.association()).sensor(sensor);
    return own != null && own.options().labels() && !requireNonNull(target).startsWith(sensor + "/")
        ? target
        : null;
  }

  /**
   * Whether a row has attributes of a target, and is no measurement. Any other number in it may be
   * a misnamed value, unless the row has the sensor's own columns and leaves them empty.
   */
  static boolean onlyDescribes(Model model, Station station, Row row) {
    return row.target() != null
        && !model.attributes().isEmpty()
        && !station.isArrival()
        && hasNoValues(station, row)
        && !attributes(model, row).isEmpty()
        && row.values().keySet().stream()
            .allMatch(
                name ->
                    model.attributes().containsValue(Attributes.key(name))
                        || ((row.mentions(Row.LAT) || row.mentions(station.fields().get(0)))
                            && !name.equals(Row.BEARING)
                            && !name.equals(Row.X)));
  }

  /** Those that the model lists and the row has. */
  private static SortedMap<String, String> attributes(Model model, Row row) {
    if (model.attributes().isEmpty()) {
      return Collections.emptySortedMap();
    }
    SortedMap<String, String> found = new TreeMap<>();
    model
        .attributes()
        .forEach(
            (name, key) -> {
              String text = row.texts().get(key);
              if (text != null || row.has(key)) {
                found.put(
                    name,
                    text != null ? Attributes.bounded(text) : Display.round(row.get(key), 15));
              }
            });
    return found;
  }

  /** The bearing or, if it was to come from a relative one, the part that is missing. */
  private String bearingField() {
    if (row.has(Row.BEARING) || !row.mentions(Row.RELATIVE_BEARING)) {
      return Row.BEARING;
    }
    return row.has(Row.RELATIVE_BEARING) ? Row.SENSOR_HEADING : Row.RELATIVE_BEARING;
  }

  private double otherSide() {
    return station.calibration().lineArray() && !row.has(Row.AMBIGUOUS_BEARING)
        ? 2 * required(Row.SENSOR_HEADING) - row.get(Row.BEARING)
        : row.get(Row.AMBIGUOUS_BEARING);
  }

  /** A record that has a value is a detection, whatever else it says. */
  static boolean isEmptyScan(Station station, Row row) {
    return row.get(Row.EMPTY) == 1 && hasNoValues(station, row);
  }

  private static boolean hasNoValues(Station station, Row row) {
    return !row.has(Row.LAT)
        && !row.has(Row.LON)
        && !row.has(Row.RELATIVE_BEARING)
        && !row.has(Row.TIME_DIFFERENCE)
        && !row.has(Row.SLANT_RANGE)
        && station.fields().stream().noneMatch(row::has);
  }

  private double[] values(Frame.@Nullable Projected fix) {
    List<String> fields = station.fields();
    boolean unranged =
        station.bearingOnly() != null && !row.has(Row.RANGE) && !row.has(Row.SLANT_RANGE);
    double[] values = new double[unranged && station.space() == null ? 1 : fields.size()];
    for (int i = 0; i < values.length; i++) {
      String field = fields.get(i);
      double value =
          fix != null && i < 2
              ? i == 0 ? fix.place().x() : fix.place().y()
              : !station.isPlaced()
                  ? required(field)
                  : unranged && field.equals(Row.RANGE) ? Double.NaN : value(field);
      values[i] =
          station.calibration().correct(i, value)
              - (fix != null && field.equals(Row.COURSE) ? fix.convergence() : 0);
    }
    return values;
  }

  private double value(String field) {
    double value =
        switch (field) {
          case Row.RANGE -> range();
          case Row.BEARING -> required(bearingField());
          case Row.Z -> row.has(Row.Z) ? row.get(Row.Z) : row.get(Row.ALTITUDE);
          case Columns.TIME -> row.has(Row.NANOSECONDS) ? row.get(Row.NANOSECONDS) / 1e9 : 0;
          case DifferenceSensor.FIELD -> station.isDifference() ? difference() : required(field);
          default -> OPTIONAL.contains(field) ? row.get(field) : required(field);
        };
    String fault =
        switch (field) {
          case Row.RANGE -> value < 0 ? "the range is negative" : null;
          case Row.BEARING ->
              Math.abs(value) > 720 ? "the bearing " + value + " is not in degrees" : null;
          case Row.ELEVATION ->
              Math.abs(value) > 90
                  ? "the elevation " + value + " is not from -90 to 90 degrees"
                  : null;
          default -> Double.isInfinite(value) ? "the " + field + " is not finite" : null;
        };
    if (fault != null) {
      throw new Refusal(Reject.Reason.MALFORMED, fault);
    }
    boolean unavailable =
        switch (field) {
          case Row.COURSE -> value < -180 || value > 360 || (value == 360 && row.has(Row.LAT));
          case Row.SPEED -> value < 0 || Math.abs(value / Columns.KNOT - 102.3) < 1e-6;
          case Row.FREQUENCY -> value <= 0;
          default -> false;
        };
    if ((unavailable || Double.isNaN(value)) && station.space() == null) {
      throw Placement.lacks(field);
    }
    return unavailable ? Double.NaN : value + 0.0;
  }

  private double difference() {
    if (row.has(DifferenceSensor.FIELD) || !row.has(Row.TIME_DIFFERENCE)) {
      return required(DifferenceSensor.FIELD);
    }
    double speed = requireNonNull(station.space()).waveSpeed();
    if (Double.isNaN(speed)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the record has a time_difference, which needs the sensor's wave_speed in the model");
    }
    return speed * row.get(Row.TIME_DIFFERENCE);
  }

  /**
   * With a height in the state it is the slant range. Without, a radar's slant range is brought
   * down to the ground.
   */
  private double range() {
    if (!row.has(Row.SLANT_RANGE) || isTall()) {
      return required(row.has(Row.SLANT_RANGE) ? Row.SLANT_RANGE : Row.RANGE);
    }
    double height =
        row.has(Row.SENSOR_ALTITUDE) ? row.get(Row.SENSOR_ALTITUDE) : station.site().altitude();
    boolean stale =
        row.has(Row.FLIGHT_LEVEL) && !row.has(Row.SENSOR_ALTITUDE) && !Double.isNaN(height);
    if (row.has(Row.RANGE) && !stale) {
      return row.get(Row.RANGE);
    }
    double target =
        row.has(Row.FLIGHT_LEVEL)
            ? row.get(Row.FLIGHT_LEVEL) * Columns.FLIGHT_LEVEL
            : row.has(Row.ALTITUDE) ? row.get(Row.ALTITUDE) : 0;
    double ground =
        SlantRange.toGround(row.get(Row.SLANT_RANGE), target, Double.isNaN(height) ? 0 : height);
    if (Double.isNaN(ground)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the slant range is less than the target's height above the radar. Give the radar's own"
              + " height with --sensor-altitude METRES, or as the altitude of its \"at\"");
    }
    return ground;
  }

  private boolean isTall() {
    return station.isSpatial() && model.state().contains(Row.Z);
  }

  private MeasurementMetadata metadata(
      Placement placement, Frame.Projected from, boolean observes) {
    boolean sigmas = station.calibration().recordSigma();
    if (!station.isSpatial() && !sigmas && !observes) {
      return MeasurementMetadata.PLAIN;
    }
    Place velocity = Place.ORIGIN;
    if (observes
        || (station.space() != null
            && (station.fields().contains(Row.FREQUENCY)
                || station.fields().contains("range_rate")))) {
      velocity = placement.velocity(from.convergence());
    }
    Place reference =
        station.isDifference() && !station.isArrival() ? placement.reference(isTall()) : null;
    return new MeasurementMetadata(
        isTall() ? placement.height("sensor_", station) : 0,
        velocity,
        reference,
        sigmas ? station.fields().stream().mapToDouble(this::sigma).toArray() : new double[0]);
  }

  /**
   * One that is missing, or not above 0, leaves the model's. The square of any other must be a
   * number.
   */
  private double sigma(String field) {
    double sigma = row.get(field + "_sigma");
    if (sigma > 0 && (sigma < 1e-30 || sigma > 1e30)) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "the " + field + "_sigma " + sigma + " is not from 1e-30 to 1e30");
    }
    return sigma;
  }

  private double required(String field) {
    return Placement.required(row, field);
  }
}
