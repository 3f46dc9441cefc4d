package io.risktrack.formats.model;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Filter;
import io.risktrack.formats.InputException;
import io.risktrack.motion.Dynamics;
import io.risktrack.motion.Potential;
import io.risktrack.sensor.Sensor;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every `type` that a model file can name, and how each reads its settings. */
public final class Types {
  private final Family<MotionType> motions = new Family<>();
  private final Family<SensorType> sensors = new Family<>();
  private final Family<PotentialType> potentials = new Family<>();
  private final Family<FilterType> filters = new Family<>();

  /** Reads a `motion`. The second argument is the file's `state`, which may be absent. */
  @FunctionalInterface
  public interface MotionType {
    Dynamics read(Setting motion, Setting state);
  }

  /** Reads one of the `sensors`. */
  @FunctionalInterface
  public interface SensorType {
    Sensor read(Setting sensor, Dynamics dynamics);
  }

  /** Reads the `potential` of a diffusion with this many components. */
  @FunctionalInterface
  public interface PotentialType {
    Potential read(Setting potential, int dimension);
  }

  /** Reads a `filter`, and refuses parts that it cannot use. It makes a filter for each thread. */
  @FunctionalInterface
  public interface FilterType {
    Supplier<Filter> read(Setting filter, Parts parts);
  }

  /** By type of sensor, the keys that it reads itself. */
  private final Map<String, List<String>> sensorKeys = new HashMap<>();

  private Types() {}

  /** The built-in types, and those of every plugin that this thread's class loader can see. */
  static Types load() {
    Types types = new Types();
    Stream.of(
            new MotionTypes(),
            new ChainTypes(),
            new SignalTypes(),
            new GeometricTypes(),
            new SensorTypes(),
            new FilterTypes())
        .forEach(plugin -> plugin.register(types));
    ServiceLoader.load(Plugin.class).forEach(plugin -> plugin.register(types));
    return types;
  }

  /** Adds a type of motion. Any key but `type` and these is refused before it is read. */
  public void motion(String name, List<String> keys, MotionType type) {
    motions.add(name, keys, type);
  }

  /**
   * Adds a type of sensor. It also gets the keys that every sensor has, such as `at`, `offset` and
   * `tails`. If its own keys include `scale`, `offset`, `calibrate`, `record_sigma` or
   * `travel_time`, that key is left to it.
   */
  public void sensor(String name, List<String> keys, SensorType type) {
    sensors.add(
        name,
        Stream.concat(keys.stream(), Stations.COMMON_KEYS.stream()).distinct().toList(),
        type);
    sensorKeys.put(name, List.copyOf(keys));
  }

  public void potential(String name, List<String> keys, PotentialType type) {
    potentials.add(name, keys, type);
  }

  public void filter(String name, List<String> keys, FilterType type) {
    filters.add(name, keys, type);
  }

  Dynamics readMotion(Setting motion, Setting state) {
    return motions.find(motion, null).read(motion, state);
  }

  Sensor readSensor(Setting sensor, Dynamics dynamics) {
    return sensors.find(sensor, null).read(sensor, dynamics);
  }

  List<String> ownKeys(Setting sensor) {
    return sensorKeys.getOrDefault(sensor.get("type").text(), List.of());
  }

  Potential readPotential(Setting potential, int dimension) {
    return potentials.find(potential, null).read(potential, dimension);
  }

  Supplier<Filter> readFilter(Setting filter, String usual, Parts parts) {
    return filters.find(filter, usual).read(filter, parts);
  }

  private static final class Family<T> {
    private record Entry<T>(List<String> keys, T type) {}

    private final Map<String, Entry<T>> entries = new LinkedHashMap<>();

    void add(String name, List<String> keys, T type) {
      if (entries.putIfAbsent(
              name, new Entry<>(Stream.concat(Stream.of("type"), keys.stream()).toList(), type))
          != null) {
        throw new InputException(
            "A plugin defines the type \"" + name + "\" again. Give it another name");
      }
    }

    T find(Setting setting, @Nullable String usual) {
      List<String> names = List.copyOf(entries.keySet());
      boolean unsaid = usual != null && !setting.get("type").isPresent();
      Entry<T> entry =
          requireNonNull(
              entries.get(unsaid ? usual : setting.need("type", names.get(0)).choice(names)));
      setting.allow(entry.keys);
      return entry.type;
    }
  }
}
