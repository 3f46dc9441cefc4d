package io.risktrack.formats.record;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The units that a heading or a flag may name, for each kind of field. */
final class Units {
  static final double KNOT = 1852.0 / 3600;
  static final double FOOT = 0.3048;

  /** What a height is measured from, as in "ft MSL". */
  private static final Pattern DATUM = Pattern.compile("(?i)[ _,]+(a?msl|asl|agl|hae|wgs ?84)$");

  private static final Map<Columns.Kind, Map<String, Double>> SCALES =
      new EnumMap<>(Columns.Kind.class);

  static {
    add(Columns.Kind.LENGTH, 1, "m meter meters metre metres");
    add(Columns.Kind.LENGTH, 1000, "km kilometers kilometres");
    add(Columns.Kind.LENGTH, 1852, "nm nmi nauticalmiles");
    add(Columns.Kind.LENGTH, 1609.344, "mi statutemiles");
    add(Columns.Kind.LENGTH, 914.4, "kyd kyds");
    add(Columns.Kind.LENGTH, 0.9144, "yd yds yards");
    add(Columns.Kind.LENGTH, FOOT, "ft feet");
    add(Columns.Kind.ANGLE, 1, "deg degree degrees degs dd true degtrue degt");
    add(Columns.Kind.ANGLE, 180 / Math.PI, "rad radians");
    add(Columns.Kind.ANGLE, 0.18 / Math.PI, "mrad");
    add(Columns.Kind.TIME, Double.NaN, "utc gmt z iso local epoch");
    add(Columns.Kind.TIME, 3600e6, "h hours");
    add(Columns.Kind.TIME, 60e6, "min minutes");
    add(Columns.Kind.TIME, 1e6, "s sec secs seconds");
    add(Columns.Kind.TIME, 1e3, "ms millis milliseconds");
    add(Columns.Kind.TIME, 1, "us micros microseconds");
    add(Columns.Kind.TIME, 1e-3, "ns nanos nanoseconds");
    add(Columns.Kind.SPEED, 1, "ms mps");
    add(Columns.Kind.SPEED, KNOT, "kn kt kts knot knots");
    add(Columns.Kind.SPEED, 1 / 3.6, "kmh kph kmph");
    add(Columns.Kind.SPEED, 0.44704, "mph");
    add(Columns.Kind.DURATION, 1, "s sec seconds");
    add(Columns.Kind.DURATION, 1e-3, "ms");
    add(Columns.Kind.DURATION, 1e-6, "us");
    add(Columns.Kind.DURATION, 1e-9, "ns");
    add(Columns.Kind.FREQUENCY, 1, "hz");
    add(Columns.Kind.FREQUENCY, 1e3, "khz");
    add(Columns.Kind.FREQUENCY, 1e6, "mhz");
  }

  private Units() {}

  private static void add(Columns.Kind kind, double scale, String names) {
    List.of(names.split(" "))
        .forEach(name -> SCALES.computeIfAbsent(kind, k -> new HashMap<>()).put(name, scale));
  }

  static boolean applyTo(Columns.Kind kind) {
    return SCALES.containsKey(kind);
  }

  /** What numbers in this unit are multiplied by, or null if the kind has no such unit. */
  static @Nullable Double scale(Columns.Kind kind, String unit) {
    return SCALES
        .getOrDefault(kind, Map.of())
        .get(Columns.squeeze(DATUM.matcher(unit).replaceFirst("")));
  }

  static boolean isKnown(String unit) {
    return SCALES.keySet().stream().anyMatch(kind -> scale(kind, unit) != null);
  }

  static String advice(Columns.Kind kind) {
    return switch (kind) {
      case LENGTH -> "a length can be in m, km, nm, mi, yd, kyd or ft";
      case ANGLE -> "an angle can be in deg, rad or mrad, and a bearing must be from true north";
      case TIME -> "a time can be in h, min, s, ms, us or ns";
      case DURATION -> "a difference of times can be in s, ms, us or ns";
      case SPEED -> "a speed can be in m/s, kn, km/h or mph";
      case FREQUENCY -> "a frequency can be in Hz, kHz or MHz";
      case TEXT, OTHER -> "only times, lengths, angles, speeds and frequencies have units";
    };
  }
}
