package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Reading;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Extended;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.spatial.Earth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model's sensors by name.
 *
 * @param biases the components that their biases add to the state
 */
public record Stations(SortedMap<String, Station> byName, List<Extended.Drift> biases) {
  /** The name of a sensor that takes any record's. */
  public static final String ANY = "*";

  public static final String ADSB = "adsb";

  /** The less exact places in an ADS-B receiver's log. They go to its sensor if they have none. */
  public static final String MULTILATERATED = "mlat";

  public static final String REBROADCAST = "tisb";

  static final List<String> COMMON_KEYS =
      List.of(
          "at",
          "area",
          "bias",
          "tails",
          "gate",
          "noise_by_state",
          "scale",
          "offset",
          "calibrate",
          "record_sigma",
          "line_array",
          "travel_time",
          "wave_speed");

  /** A sorted map that finds a name by its hash, since a tree is slow for a large field. */
  private static SortedMap<String, Station> indexed(SortedMap<String, Station> sorted) {
    Map<String, Station> hashed = new HashMap<>(sorted);
    return Collections.unmodifiableSortedMap(
        new TreeMap<>(sorted) {
          @Override
          public @Nullable Station get(Object name) {
            return hashed.get(name);
          }
        });
  }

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
    if (station == null && (MULTILATERATED.equals(name) || REBROADCAST.equals(name))) {
      return find(ADSB);
    }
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
    return new Stations(indexed(changed), biases);
  }

  static Stations read(Setting sensors, Dynamics dynamics, @Nullable Frame frame, Types types) {
    sensors.require(
        !sensors.entries().isEmpty(), "is empty. Add one, as in: gps: {type: position, sigma: 10}");
    SortedMap<String, Station> byName = new TreeMap<>();
    List<Extended.Drift> biases = new ArrayList<>();
    new TreeMap<>(sensors.entries())
        .forEach(
            (name, settings) ->
                byName.put(
                    name, new StationReader(settings, dynamics, types).read(name, frame, biases)));
    sensors.require(
        byName.values().stream()
                .filter(Station::isArrival)
                .map(station -> requireNonNull(station.space()).waveSpeed())
                .distinct()
                .count()
            <= 1,
        "of type arrival must all have the same wave_speed");
    return new Stations(indexed(byName), List.copyOf(biases));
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

  /** The most microseconds for which a ping's arrivals are gathered; 0 if there are none. */
  public long longestWindow() {
    return all().stream().mapToLong(station -> station.calibration().window()).max().orElse(0);
  }
}
