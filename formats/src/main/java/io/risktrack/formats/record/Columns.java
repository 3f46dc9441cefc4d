package io.risktrack.formats.record;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's heading, or a JSON key, means: which field it is, and in what unit. */
public final class Columns {
  /** Known names alone, with nothing said on the command line. */
  public static final Columns STANDARD = new Columns(Map.of(), Map.of());

  public static final String TIME = "time";
  public static final String DATE = "date";
  public static final String TARGET = "target";
  public static final String SENSOR = "sensor";

  /** What a field holds. */
  public enum Kind {
    TIME,
    TEXT,
    LENGTH,
    ANGLE,
    OTHER
  }

  /**
   * A column's meaning.
   *
   * @param scale what its numbers are multiplied by; for a time, to microseconds, and NaN if unsaid
   * @param claim how sure the meaning is: where two columns give one field, the higher wins
   */
  public record Column(String heading, String field, Kind kind, double scale, int claim) {}

  private static final int BY_FLAG = 3;
  private static final int BY_OWN_NAME = 2;
  private static final int BY_ALIAS = 1;

  /** These often mean something else, such as a course, so they give way to any other name. */
  private static final Map<String, Integer> WEAK_ALIASES =
      Map.of("id", 0, "vessel", 0, "callsign", -1, "track", -2);

  /** A time's heading that says that it is not in UTC. */
  static final Pattern LOCAL =
      Pattern.compile("(?i:local|(utc|gmt) ?[-+] ?\\d)|[(\\[][A-Z]{2,3}(?<!GM)T[)\\]]");

  private static final Map<String, String> FIELDS = new HashMap<>();
  private static final Map<String, Kind> KINDS = new HashMap<>();
  private static final Map<Kind, Map<String, Double>> UNITS = new EnumMap<>(Kind.class);
  private static final Pattern BRACKETS =
      Pattern.compile("(.{1,200}?)\\h*[(\\[]([^)\\]]{0,40})[)\\]]");

  private static final Pattern SUFFIX =
      Pattern.compile("(.{1,200})(?:[-_ /]+|(?<=[a-z])(?=[A-Z°]))([\\p{L}°]{1,20})");

  static {
    field(Kind.TIME, "time timestamp datetime basedatetime t epoch unixtime utc dtg");
    field(Kind.TEXT, "date");
    field(
        Kind.TEXT,
        "target targetid track trackid tracknumber trackno mmsi icao icao24 id objectid contact"
            + " vessel callsign");
    field(Kind.TEXT, "sensor sensorid sensorname station stationid");
    field(Kind.TEXT, "area");
    field(Kind.TEXT, "label");
    field(Kind.ANGLE, "bearing azimuth az brg truebearing");
    field(Kind.ANGLE, "ambiguous_bearing");
    field(Kind.LENGTH, "range distance rng dist");
    field(Kind.LENGTH, "slant_range");
    field(Kind.LENGTH, "x east easting posx");
    field(Kind.LENGTH, "y north northing posy");
    field(Kind.ANGLE, "lat latitude");
    field(Kind.ANGLE, "lon longitude long lng");
    field(Kind.LENGTH, "sensor_x sensoreast ownx ownshipx platformx observerx");
    field(Kind.LENGTH, "sensor_y sensornorth owny ownshipy platformy observery");
    field(Kind.ANGLE, "sensor_lat sensorlatitude ownlat ownshiplat platformlat observerlat");
    field(Kind.ANGLE, "sensor_lon sensorlongitude ownlon ownshiplon platformlon observerlon");
    unit(Kind.LENGTH, 1, "m meter meters metre metres");
    unit(Kind.LENGTH, 1000, "km kilometers kilometres");
    unit(Kind.LENGTH, 1852, "nm nmi nauticalmiles");
    unit(Kind.LENGTH, 1609.344, "mi statutemiles");
    unit(Kind.LENGTH, 914.4, "kyd kyds");
    unit(Kind.LENGTH, 0.9144, "yd yds yards");
    unit(Kind.LENGTH, 0.3048, "ft feet");
    unit(Kind.ANGLE, 1, "deg degree degrees degs dd true degtrue degt");
    unit(Kind.ANGLE, 180 / Math.PI, "rad radians");
    unit(Kind.ANGLE, 0.18 / Math.PI, "mrad");
    unit(Kind.TIME, Double.NaN, "utc gmt z iso local epoch");
    unit(Kind.TIME, 3600e6, "h hours");
    unit(Kind.TIME, 60e6, "min minutes");
    unit(Kind.TIME, 1e6, "s sec secs seconds");
    unit(Kind.TIME, 1e3, "ms millis milliseconds");
    unit(Kind.TIME, 1, "us micros microseconds");
    unit(Kind.TIME, 1e-3, "ns nanos nanoseconds");
  }

  private final Map<String, String> fieldByHeading = new HashMap<>();
  private final Map<String, String> unitByField = new HashMap<>();

  /**
   * Adds what the user said outright.
   *
   * @param headings by field, as in `--column target=MMSI`
   * @param units by field, as in `--unit range=nm`
   */
  public static Columns of(Map<String, String> headings, Map<String, String> units) {
    return headings.isEmpty() && units.isEmpty() ? STANDARD : new Columns(headings, units);
  }

  private Columns(Map<String, String> headings, Map<String, String> units) {
    headings.forEach((field, heading) -> fieldByHeading.put(squeeze(heading), fieldOf(field)));
    units.forEach((field, unit) -> unitByField.put(fieldOf(field), unit));
    unitByField.forEach(
        (field, unit) -> {
          if (scale(KINDS.getOrDefault(field, Kind.OTHER), unit) == null) {
            throw new InputException("--unit " + field + "=" + unit + ": " + unitsOf(field));
          }
        });
  }

  private static void field(Kind kind, String names) {
    List<String> all = List.of(names.split(" "));
    KINDS.put(all.get(0).intern(), kind);
    all.forEach(name -> FIELDS.put(squeeze(name), all.get(0).intern()));
  }

  private static void unit(Kind kind, double scale, String names) {
    List.of(names.split(" "))
        .forEach(name -> UNITS.computeIfAbsent(kind, k -> new HashMap<>()).put(name, scale));
  }

  private static String unitsOf(String field) {
    return switch (KINDS.getOrDefault(field, Kind.OTHER)) {
      case LENGTH -> "a length can be in m, km, nm, mi, yd, kyd or ft";
      case ANGLE -> "an angle can be in deg, rad or mrad, and a bearing must be from true north";
      case TIME -> "a time can be in h, min, s, ms, us or ns";
      default -> "only times, lengths and angles have units";
    };
  }

  private static @Nullable Double scale(Kind kind, String unit) {
    return UNITS.getOrDefault(kind, Map.of()).get(squeeze(unit));
  }

  /** Only the letters and digits, in lower case. */
  private static String squeeze(String text) {
    return text.replaceAll("[°º]", "deg")
        .replaceAll("[µμ]", "u")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** The name under which a record's value for this field is found. */
  public static String fieldOf(String name) {
    return STANDARD.resolve(name).field;
  }

  /** Whether the text is a unit that some field may have. */
  public static boolean isUnit(String text) {
    return UNITS.keySet().stream().anyMatch(kind -> scale(kind, text) != null);
  }

  /** Whether every heading that the user named is among these. */
  public boolean isNamedBy(Collection<Column> columns) {
    return fieldByHeading.values().stream()
        .allMatch(
            field -> columns.stream().anyMatch(c -> c.claim == BY_FLAG && c.field.equals(field)));
  }

  /** Throws {@link Malformed} if the heading names a known field in an unknown unit. */
  public Column resolve(String heading) {
    Matcher brackets = BRACKETS.matcher(heading.strip());
    String name = brackets.matches() ? brackets.group(1) : heading.strip();
    String unit = brackets.matches() ? brackets.group(2) : "";
    String flagged =
        fieldByHeading.getOrDefault(squeeze(heading), fieldByHeading.get(squeeze(name)));
    String field = flagged != null ? flagged : FIELDS.get(squeeze(name));
    Matcher suffix = SUFFIX.matcher(name);
    if (unit.isEmpty() && suffix.matches()) {
      String stem = field != null ? field : FIELDS.get(squeeze(suffix.group(1)));
      if (stem != null
          && (flagged != null || field == null)
          && scale(KINDS.getOrDefault(stem, Kind.OTHER), suffix.group(2)) != null) {
        field = stem;
        name = suffix.group(1);
        unit = suffix.group(2);
      }
    }
    if (field == null) {
      return new Column(
          heading,
          name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]+", "_"),
          Kind.OTHER,
          1,
          BY_OWN_NAME);
    }
    Kind kind = KINDS.getOrDefault(field, Kind.OTHER);
    boolean zone = kind == Kind.TIME && LOCAL.matcher("(" + unit + ")").find();
    unit = unitByField.getOrDefault(field, zone ? "" : unit);
    Double scale =
        unit.isEmpty() || !UNITS.containsKey(kind)
            ? Double.valueOf(kind == Kind.TIME ? Double.NaN : 1)
            : scale(kind, unit);
    if (scale == null) {
      throw new Malformed(
          "%s has an unknown unit. Say it with --unit %s=UNIT: %s"
              .formatted(Malformed.quote(heading), field, unitsOf(field)));
    }
    int claim =
        flagged != null ? BY_FLAG : squeeze(name).equals(squeeze(field)) ? BY_OWN_NAME : BY_ALIAS;
    return new Column(
        heading,
        field,
        kind,
        scale,
        claim == BY_ALIAS ? WEAK_ALIASES.getOrDefault(squeeze(name), claim) : claim);
  }
}
