package io.risktrack.formats.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.text.Malformed;
import io.risktrack.math.Angles;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A measurement as a record gives it, before any model has seen it: seconds, metres, degrees. */
public final class Row {
  public static final String BEARING = "bearing";
  public static final String AMBIGUOUS_BEARING = "ambiguous_bearing";
  public static final String RELATIVE_BEARING = "relative_bearing";
  public static final String SENSOR_HEADING = "sensor_heading";
  public static final String RANGE = "range";
  public static final String SLANT_RANGE = "slant_range";
  public static final String X = "x";
  public static final String Y = "y";
  public static final String LAT = "lat";
  public static final String LON = "lon";
  public static final String SENSOR_X = "sensor_x";
  public static final String SENSOR_Y = "sensor_y";
  public static final String SENSOR_LAT = "sensor_lat";
  public static final String SENSOR_LON = "sensor_lon";

  public static final String Z = "z";
  public static final String ALTITUDE = "altitude";
  public static final String FLIGHT_LEVEL = "flight_level";
  public static final String ELEVATION = "elevation";
  public static final String SPEED = "speed";
  public static final String COURSE = "course";
  public static final String FREQUENCY = "frequency";
  public static final String SENSOR_ALTITUDE = "sensor_altitude";
  public static final String SENSOR_VX = "sensor_vx";
  public static final String SENSOR_VY = "sensor_vy";
  public static final String REFERENCE = "reference";
  public static final String END = "end";

  /** Is 1 in a record that says that its sensor looked, and saw nothing. */
  public static final String EMPTY = "empty";

  public static final String TIME_DIFFERENCE = "time_difference";

  /** What an arrival's time has beyond its whole microseconds, in which a radio wave goes 300 m. */
  public static final String NANOSECONDS = "nanoseconds";

  /** The most values that one record may have. */
  private static final int MOST_VALUES = 2048;

  /** The longest name of a target, sensor or area. Names are keys of state and of output. */
  private static final int LONGEST_NAME = 1024;

  private long time = Track.NEVER;
  private @Nullable String target;
  private @Nullable String sensor;
  private @Nullable String area;
  private @Nullable String label;
  private @Nullable String reference;
  private boolean end;
  private String[] names = new String[4];
  private double[] values = new double[4];
  private int size;
  private Map<String, String> texts = Map.of();

  /** Microseconds since 1970. */
  public long time() {
    return time;
  }

  public Row time(long micros) {
    time = micros;
    return this;
  }

  public @Nullable String target() {
    return target;
  }

  public Row target(@Nullable String name) {
    target = checked(name);
    return this;
  }

  public @Nullable String sensor() {
    return sensor;
  }

  public Row sensor(@Nullable String name) {
    sensor = checked(name);
    return this;
  }

  public @Nullable String area() {
    return area;
  }

  public Row area(@Nullable String name) {
    area = checked(name);
    return this;
  }

  /** A chain's true state, in a file of truth. */
  public @Nullable String label() {
    return label;
  }

  public Row label(@Nullable String name) {
    label = name;
    return this;
  }

  /** The sensor that a difference of ranges is taken from. */
  public @Nullable String reference() {
    return reference;
  }

  public Row reference(@Nullable String name) {
    reference = name == null || name.isEmpty() ? null : name;
    return this;
  }

  /** Whether the target's track ends here, after any values that the record has. */
  public boolean isEnd() {
    return end;
  }

  public Row end(boolean ends) {
    end = ends;
    return this;
  }

  private static @Nullable String checked(@Nullable String name) {
    if (name != null && name.length() > LONGEST_NAME) {
      throw new Malformed(
          "the name " + Malformed.quote(name) + " is longer than " + LONGEST_NAME + " characters");
    }
    // Half of a surrogate pair has no UTF-8: as a key, it would hash one way here and another
    // there.
    for (int i = 0; name != null && i < name.length(); i++) {
      if (Character.isSurrogate(name.charAt(i))) {
        return new String(name.getBytes(UTF_8), UTF_8);
      }
    }
    return name == null || name.isEmpty() ? null : name;
  }

  /** Adds a value. NaN says that the record has a place for it, which is empty. */
  public Row put(String name, double value) {
    if (size == MOST_VALUES) {
      throw new Malformed("the record has more than " + MOST_VALUES + " values");
    }
    if (size == names.length) {
      names = Arrays.copyOf(names, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    names[size] = name;
    values[size++] = value;
    return this;
  }

  /** Adds text under its {@link Attributes#key}, unless it is empty or the key has some. */
  public Row text(String key, @Nullable String text) {
    if (text != null && !text.isEmpty() && texts.size() < MOST_VALUES) {
      texts = texts.isEmpty() ? new LinkedHashMap<>() : texts;
      texts.putIfAbsent(key, text.length() > Attributes.LONGEST ? Attributes.bounded(text) : text);
    }
    return this;
  }

  /** All that it has beside its names and its known values, as that was written. */
  public Map<String, String> texts() {
    return texts;
  }

  /** Replaces a value, or adds it. */
  public Row set(String name, double value) {
    for (int i = 0; i < size; i++) {
      if (names[i].equals(name)) {
        values[i] = value;
        return this;
      }
    }
    return put(name, value);
  }

  /** The value, or NaN if there is none. A bearing may be given from the sensor's heading. */
  public double get(String name) {
    double value = find(name);
    return Double.isNaN(value) && name.equals(BEARING)
        ? Angles.compass(find(SENSOR_HEADING) + find(RELATIVE_BEARING))
        : value;
  }

  private double find(String name) {
    for (int i = 0; i < size; i++) {
      if (names[i].equals(name)) {
        return values[i];
      }
    }
    return Double.NaN;
  }

  public boolean has(String name) {
    return !Double.isNaN(get(name));
  }

  /** Whether the record has a place for the value, be it empty. */
  public boolean mentions(String name) {
    return Arrays.asList(names).contains(name);
  }

  /** The values that are there, in the order of their names. */
  public SortedMap<String, Double> values() {
    SortedMap<String, Double> all = new TreeMap<>();
    for (int i = 0; i < size; i++) {
      if (!Double.isNaN(values[i])) {
        all.putIfAbsent(names[i], values[i]);
      }
    }
    return all;
  }

  /**
   * The keys of a sensor's place that are there but empty. They must be passed on, since no place
   * at all means the origin.
   */
  public List<String> emptyPlaces() {
    return has(BEARING)
        ? Stream.of(SENSOR_X, SENSOR_LAT).filter(place -> mentions(place) && !has(place)).toList()
        : List.of();
  }
}
