package io.risktrack.formats.routing;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.PlaceCell;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.modifier.TravelTime;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a row to every model that declares its sensor, in that model's frame. */
public final class Router {
  private static final Pattern TRACK_ID = Pattern.compile("(?s)(.*/)?T[1-9][0-9]*");

  private static final Set<String> NAMES =
      Set.of(
          Columns.TIME, Columns.DATE, Columns.TARGET, Columns.SENSOR, "area", Row.END, Row.EMPTY);

  private static final Set<String> POSITIONAL = Set.of(Row.Z, Row.ELEVATION);
  private static final Pattern PLACE =
      Pattern.compile(
          "sensor_(x|y|lat|lon)|sensor_heading|(ambiguous|relative)_bearing|slant_range|reference.*|time_difference");

  /** How far ahead of the clock a record may be dated, by default, in seconds. */
  public static final double FUTURE = 3600;

  /** The bounds on the values of a sensor of places, and of any other. */
  public static final double FARTHEST = 1e12;

  private static final double LARGEST = 1e100;

  private final List<Model> models;
  private final long future;
  private final boolean hasClocks;

  /** Receives what comes of a row. */
  public interface Routes {
    /** A measurement of a target or, if it is a raw detection, in an area. */
    void deliver(Model model, String key, boolean detection, Reading reading);

    void reject(Reject reject);
  }

  /** Records more than {@code future} seconds ahead of the clock are refused. */
  public Router(List<Model> models, double future) {
    this.models = List.copyOf(models);
    this.future = Math.round(future * 1000);
    this.hasClocks =
        models.stream()
            .flatMap(model -> model.stations().all().stream())
            .anyMatch(station -> station.calibration().clock() != 0);
  }

  /**
   * A row's time, less the most by which a model says that its sensor's clock is ahead. No reading
   * of the row is earlier.
   */
  public long earliestTime(Row row) {
    long ahead = Long.MIN_VALUE;
    for (int i = 0; hasClocks && i < models.size(); i++) {
      Station station = models.get(i).stations().find(row.sensor());
      ahead = station == null ? ahead : Math.max(ahead, station.calibration().clock());
    }
    return ahead == Long.MIN_VALUE ? row.time() : row.time() - ahead;
  }

  private String ahead(long time) {
    return Times.format(time) + " is more than " + future / 1000 + " s ahead of the clock";
  }

  /** The clock is in milliseconds. */
  public void route(Row row, SourceRecord source, long now, Routes routes) {
    long time = earliestTime(row);
    if (time / 1000 - now > future) {
      routes.reject(new Reject(Reject.Reason.FUTURE, ahead(time), null, row.target(), source));
      return;
    }
    boolean declared = false;
    for (Model model : models) {
      Station station = model.stations().find(row.sensor());
      if (station == null && row.sensor() == null) {
        station = implied(model, row);
      }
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

  /**
   * The sensor of a row that names none: the only one whose first value it has. Any will do for a
   * row that only ends or describes its target.
   */
  private static @Nullable Station implied(Model model, Row row) {
    Collection<Station> all = model.stations().all();
    List<Station> fitting =
        all.stream()
            .filter(
                each -> row.has(each.fields().get(0)) || (each.isPosition() && row.has(Row.LAT)))
            .toList();
    if (!fitting.isEmpty()) {
      return fitting.size() == 1 ? fitting.get(0) : null;
    }
    Station usual =
        all.stream().filter(Station::isPosition).findFirst().orElse(all.iterator().next());
    return (row.isEnd() && row.values().isEmpty())
            || ReadingBuilder.onlyDescribes(model, usual, row)
        ? usual
        : null;
  }

  private void deliver(
      Model model, Station station, Row row, SourceRecord source, long now, Routes routes) {

    String target = row.target();
    boolean empty = !row.isEnd() && ReadingBuilder.isEmptyScan(station, row);
    if (empty && target != null) {
      throw new Refusal(Reject.Reason.MALFORMED, "an empty scan cannot have a target");
    }
    if (empty && model.association() == null) {
      throw new Refusal(
          Reject.Reason.NO_TARGET,
          "an empty scan is of no target, and the model has no association section");
    }
    if (target == null && (model.association() == null || row.isEnd())) {
      throw new Refusal(
          Reject.Reason.NO_TARGET,
          "the record has no target. For a log, name it with --column target=NAME or --target NAME;"
              + " for raw detections, give the model an association section");
    }
    boolean detection = target == null || model.fuses();
    if (!detection && model.association() != null && isTrackId(requireNonNull(target))) {
      throw new Refusal(
          Reject.Reason.MALFORMED,
          "association gives its own tracks names such as T1 and AREA/T1. Rename the target");
    }
    Reading reading = new ReadingBuilder(model, station, row).reading(source, now);
    if (reading.time() / 1000 - now > future) {
      throw new Refusal(Reject.Reason.FUTURE, ahead(reading.time()));
    }
    requireSane(station, reading);
    String key =
        detection ? Objects.requireNonNullElse(row.area(), station.area()) : requireNonNull(target);
    if (detection) {
      requireAssociable(requireNonNull(model.association()), station, reading);
    }
    String sensor = reading.sensor();
    if (reading.inOwnFrame() && !key.startsWith(sensor + "/")) {
      key = key.isEmpty() ? sensor : key + "@" + sensor;
    }
    routes.deliver(model, key, detection, reading);
  }

  /** Whether a name is of the kind that association gives. */
  public static boolean isTrackId(String target) {
    return TRACK_ID.matcher(target).matches();
  }

  /** What {@link #FARTHEST} bounds. Unlike a length, it has no square to overflow. */
  public static double magnitude(Place place) {
    return Math.abs(place.x()) + Math.abs(place.y()) + Math.abs(place.z());
  }

  /** One value whose square overflows would ruin its track for good. */
  private static void requireSane(Station station, Reading reading) {
    Place velocity = Objects.requireNonNullElse(reading.metadata().velocity(), Place.ORIGIN);
    double largest = Math.max(magnitude(reading.place()), magnitude(velocity));
    for (double value : reading.values()) {
      largest = Double.isNaN(value) ? largest : Math.max(largest, Math.abs(value));
    }
    if (largest >= (station.isPlaced() ? FARTHEST : LARGEST)) {
      throw new Refusal(
          Reject.Reason.TOO_FAR,
          "a value, or the sensor's place or velocity, is over "
              + (station.isPlaced() ? "1e12" : "1e100"));
    }
  }

  private static void requireAssociable(
      AssociationOptions association, Station station, Reading reading) {
    if (station.isRanging() && !(station.isArrival() && association.joinsCalls())) {
      throw new Refusal(
          Reject.Reason.NO_TARGET,
          "the record has no target, and association takes no ranges or differences, and arrivals"
              + " only with association.calls");
    }
    for (int i = 0; i < reading.values().length; i++) {
      if (Double.isNaN(reading.values()[i]) && POSITIONAL.contains(station.fields().get(i))) {
        throw new Refusal(
            Reject.Reason.MALFORMED,
            "association needs the height or the elevation that its sensor has a sigma for");
      }
    }
  }

  /** Whether any of these models would take a field from a row. */
  public static boolean isUsed(String field, List<Model> models) {
    return NAMES.contains(field)
        || models.stream()
            .anyMatch(model -> model.attributes().containsValue(Attributes.key(field)))
        || models.stream()
            .flatMap(model -> model.stations().all().stream())
            .anyMatch(station -> isUsed(field, station))
        || (field.startsWith("sensor_v")
            && models.stream()
                .anyMatch(model -> model.observer() != null || model.zones() != null));
  }

  private static boolean isUsed(String field, Station station) {
    String value = station.calibration().recordSigma() ? field.replaceFirst("_sigma$", "") : field;
    return station
            .fields()
            .contains(value.equals(Row.ALTITUDE) && station.isPosition() ? Row.Z : value)
        || (station.isPosition()
            ? List.of(Row.LAT, Row.LON, PlaceCell.LAT_LON, PlaceCell.LON_LAT).contains(field)
                || (field.startsWith("sensor_") && TravelTime.isOf(station.instrument().sensor()))
            : PLACE.matcher(field).matches()
                || (station.isSpatial() && field.startsWith("sensor_")));
  }
}
