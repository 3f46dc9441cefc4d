package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Row;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Extended;
import io.risktrack.motion.MarkovChain;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import io.risktrack.sensor.spatial.DifferenceSensor;
import io.risktrack.sensor.spatial.Earth;
import io.risktrack.sensor.spatial.Quantity;
import io.risktrack.sensor.spatial.SpatialSensor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model's sensors by name.
 *
 * @param biases the components that their biases add to the state
 */
public record Stations(SortedMap<String, Station> byName, List<Extended.Drift> biases) {
  /** The name of a sensor that takes any record's. */
  public static final String ANY = "*";

  static final List<String> COMMON_KEYS =
      List.of("at", "area", "bias", "tails", "gate", "noise_by_state");

  public Collection<Station> all() {
    return byName.values();
  }

  public List<Instrument> instruments() {
    return all().stream().map(Station::instrument).toList();
  }

  /** Whether records can come from more than one sensor. */
  public boolean areSeveral() {
    return byName.size() > 1 || byName.containsKey(ANY);
  }

  /** The station for a record with this sensor name, or with none. */
  public @Nullable Station find(@Nullable String name) {
    Station station =
        byName.get(name == null ? byName.size() == 1 ? byName.firstKey() : ANY : name);
    return station != null ? station : byName.get(ANY);
  }

  /**
   * Null if a retuned model no longer has the sensor that the reading was made for, or the reading
   * is no measurement by itself.
   */
  public @Nullable Measurement measurement(Reading reading) {
    return new Binder(this, Earth.FLAT).single(reading);
  }

  Stations with(UnaryOperator<Instrument> change) {
    SortedMap<String, Station> changed = new TreeMap<>(byName);
    changed.replaceAll((name, station) -> station.with(change));
    return new Stations(changed, biases);
  }

  static Stations read(Setting sensors, Dynamics dynamics, @Nullable Frame frame, Types types) {
    sensors.require(
        !sensors.entries().isEmpty(), "is empty. Add one, as in: gps: {type: position, sigma: 10}");
    SortedMap<String, Station> byName = new TreeMap<>();
    List<Extended.Drift> biases = new ArrayList<>();
    new TreeMap<>(sensors.entries())
        .forEach(
            (name, settings) -> {
              Sensor sensor =
                  noiseByState(
                      types.readSensor(settings, dynamics),
                      settings.get("noise_by_state"),
                      dynamics);
              int visible = dynamics.state().size();
              int bias =
                  settings.get("bias").isPresent() ? visible + biases.size() : Instrument.UNBIASED;
              biases.addAll(drifts(name, sensor, settings.get("bias")));
              double none = Double.POSITIVE_INFINITY;
              boolean geometric = GeometricTypes.NAMES.contains(settings.get("type").text());
              boolean ranging =
                  sensor instanceof DifferenceSensor
                      || (sensor instanceof SpatialSensor spatial
                          && spatial.quantities().get(0) == Quantity.RANGE);
              Instrument instrument =
                  new Instrument(
                      name,
                      sensor,
                      visible,
                      bias,
                      settings.get("tails").positive(ranging ? GeometricTypes.USUAL_TAILS : none),
                      settings.get("gate").positive(none));
              Instrument bearingOnly =
                  settings.get("range_optional").flag(false) ? withoutRange(instrument) : null;
              Setting area = settings.get("area");
              List<String> fields =
                  settings.get("type").text().equals("arrival")
                      ? List.of(Columns.TIME)
                      : sensor.fields().stream().map(Columns::fieldOf).toList();
              byName.put(
                  name,
                  new Station(
                      instrument,
                      bearingOnly,
                      fields,
                      place(settings.get("at"), frame),
                      area.isPresent() ? area.text() : "",
                      site(settings.get("at")),
                      geometric ? Calibration.read(settings, fields) : Calibration.NONE));
            });
    sensors.require(
        byName.values().stream()
                .filter(Station::isArrival)
                .map(station -> requireNonNull(station.space()).waveSpeed())
                .distinct()
                .count()
            <= 1,
        "of type arrival must all have the same wave_speed");
    return new Stations(Collections.unmodifiableSortedMap(byName), List.copyOf(biases));
  }

  private static @Nullable Instrument withoutRange(Instrument instrument) {
    return instrument.sensor() instanceof PlanarSensor both
        ? instrument.with(
            new PlanarSensor(
                PlanarSensor.Kind.BEARING,
                new double[] {both.sigma()[0]},
                both.east(),
                both.north()))
        : instrument.sensor() instanceof SpatialSensor ? instrument : null;
  }

  private static Sensor noiseByState(Sensor sensor, Setting noises, Dynamics dynamics) {
    if (!noises.isPresent()) {
      return sensor;
    }
    if (!(dynamics instanceof MarkovChain chain)) {
      throw noises.error("is only for a markov-chain");
    }
    return new StateNoiseSensor(
        sensor,
        noises.items(chain.size(), "state").stream()
            .map(noise -> noise.covariance(sensor.fields().size(), true))
            .toList());
  }

  private static List<Extended.Drift> drifts(String name, Sensor sensor, Setting bias) {
    if (!bias.isPresent()) {
      return List.of();
    }
    double[] sigmas =
        SensorTypes.sigmas(
            bias.allow("sigma", "time").need("sigma", "{bearing: 2}"), sensor.fields(), true);
    bias.require(
        Stream.of(Row.SPEED, Row.COURSE)
            .noneMatch(
                field ->
                    sensor instanceof SpatialSensor
                        && sensor.fields().contains(field)
                        && sigmas[sensor.fields().indexOf(field)] > 0),
        "cannot be of speed or course");
    double time = bias.need("time", "20").positive();
    return IntStream.range(0, sigmas.length)
        .mapToObj(
            i -> new Extended.Drift(name + " " + sensor.fields().get(i) + " bias", sigmas[i], time))
        .toList();
  }

  static boolean isGeodetic(Setting at) {
    return at.isMap() && (at.get("lat").isPresent() || at.get("lon").isPresent());
  }

  static Frame.LatLon latLon(Setting place) {
    Setting lat = place.need("lat", "50.8");
    Setting lon = place.need("lon", "-1.1");
    lat.require(Math.abs(lat.number()) <= 90, "must be from -90 to 90 degrees");
    lon.require(Math.abs(lon.number()) <= 360, "must be from -180 to 360 degrees");
    return new Frame.LatLon(lat.number(), lon.number());
  }

  private static Station.Site site(Setting at) {
    return at.isMap()
        ? new Station.Site(
            isGeodetic(at) ? latLon(at) : null,
            at.get("altitude").number(at.get("z").number(Double.NaN)))
        : at.isList() && at.items().size() == 3
            ? new Station.Site(null, at.items().get(2).number())
            : Station.Site.UNKNOWN;
  }

  private static Frame.@Nullable Projected place(Setting at, @Nullable Frame frame) {
    if (!at.isPresent()) {
      return null;
    }
    if (isGeodetic(at)) {
      Frame.LatLon place = latLon(at.allow("lat", "lon", "altitude"));
      Frame.Projected projected = frame == null ? null : frame.project(place.lat(), place.lon());
      at.require(
          frame == null
              || requireNonNull(projected).place().distance(Place.ORIGIN) <= frame.reach(),
          "is beyond the reach of the origin. Move the origin, or give it a larger reach");
      return projected;
    }
    double[] xy =
        at.isMap()
            ? new double[] {
              at.allow("x", "y", "z", "lat", "lon", "altitude").need("x", "0").number(),
              at.need("y", "0").number()
            }
            : at.numbers(at.isList() && at.items().size() == 3 ? 3 : 2, "of x and y");
    return new Frame.Projected(new Place(xy[0], xy[1]), 0);
  }

  /** The most microseconds for which a ping's arrivals are gathered; 0 if there are none. */
  public long longestWindow() {
    return all().stream().mapToLong(station -> station.calibration().window()).max().orElse(0);
  }
}
