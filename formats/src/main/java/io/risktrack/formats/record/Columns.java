package io.risktrack.formats.record;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a column's heading, or a JSON key, means: which field it is, and in what unit. */
public final class Columns {
  /** Known names alone, with nothing said on the command line. */
  public static final Columns STANDARD = new Columns(Map.of(), Map.of(), Map.of());

  public static final String TIME = "time";
  public static final String DATE = "date";
  public static final String TARGET = "target";
  public static final String SENSOR = "sensor";

  /** Metres a second in a knot. */
  public static final double KNOT = Units.KNOT;

  /** Metres in a foot. */
  public static final double FOOT = Units.FOOT;

  /** Metres in a flight level. */
  public static final double FLIGHT_LEVEL = 100 * FOOT;

  /** What a field holds. */
  public enum Kind {
    TIME,
    TEXT,
    LENGTH,
    ANGLE,
    SPEED,
    DURATION,
    FREQUENCY,
    OTHER
  }

  /**
   * A column's meaning.
   *
   * @param field empty for a column that is of no use
   * @param scale what its numbers are multiplied by; for a time, to microseconds, and NaN if unsaid
   * @param claim how sure the meaning is: where two columns give one field, the higher wins
   * @param unit as the heading, its usual meaning or a flag gives it; empty if none does
   */
  public record Column(
      String heading, String field, Kind kind, double scale, int claim, String unit) {
    /** Whether it is only a value that a model may name, so that nothing in it is an error. */
    public boolean isOptional() {
      return kind == Kind.OTHER || Fields.isOptional(field);
    }

    /** Whether its meaning follows from its heading alone. */
    boolean isByName() {
      return claim < BY_CONTENT;
    }
  }

  private static final String NONE = "none";

  private static final int BY_FLAG = 4;
  private static final int BY_CONTENT = 3;

  /** A time's heading that says that it is not in UTC. */
  static final Pattern LOCAL =
      Pattern.compile("(?i:local|(utc|gmt) ?[-+] ?\\d)|[(\\[][A-Z]{2,3}(?<!GM)T[)\\]]");

  private static final Pattern BRACKETS =
      Pattern.compile("(.{1,200}?)\\h*[(\\[]([^)\\]]{0,40})[)\\]]");
  private static final Pattern SUFFIX =
      Pattern.compile("(.{1,200})(?:[-_ /]+|(?<=[a-z])(?=[A-Z°]))([\\p{L}°]{1,20})");

  /** The fields that the user gave to headings, and those that a log's content gave. */
  private final Map<String, String> flagged;

  private final Map<String, String> chosen;
  private final Map<String, String> unitByField;

  private Columns(
      Map<String, String> flagged, Map<String, String> chosen, Map<String, String> unitByField) {
    this.flagged = flagged;
    this.chosen = chosen;
    this.unitByField = unitByField;
  }

  /**
   * Adds what the user said outright.
   *
   * @param headings by field, as in `--column target=MMSI`
   * @param units by field, as in `--unit range=nm`
   */
  public static Columns of(Map<String, String> headings, Map<String, String> units) {
    Map<String, String> flagged = new HashMap<>();
    Map<String, String> unitByField = new HashMap<>();
    headings.forEach((field, heading) -> flagged.put(squeeze(heading), fieldOf(field)));
    units.forEach(
        (name, unit) -> {
          String field = STANDARD.resolve(name).field;
          if (Units.scale(Fields.kind(field), unit) == null) {
            throw new InputException(
                "--unit " + field + "=" + unit + ": " + Units.advice(Fields.kind(field)));
          }
          unitByField.put(field, unit);
        });
    return new Columns(flagged, Map.of(), unitByField);
  }

  /**
   * The same, but this heading holds that field whatever its name says. An empty field drops it.
   */
  public Columns choosing(String heading, String field) {
    Map<String, String> more = new HashMap<>(chosen);
    more.put(heading, field);
    return new Columns(flagged, more, unitByField);
  }

  /** The same, but a field is in this unit, unless the user gave it another. */
  public Columns inUnit(String field, String unit) {
    Map<String, String> more = new HashMap<>(unitByField);
    more.putIfAbsent(field, unit);
    return new Columns(flagged, chosen, more);
  }

  /** The squeezed heading that the user gave for a field. */
  public Optional<String> headingOf(String field) {
    return flagged.entrySet().stream()
        .filter(flag -> flag.getValue().equals(field))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Whether the user said what this heading holds. */
  public boolean isFlagged(String heading) {
    return flagged.containsKey(squeeze(heading)) || flagged.containsKey(squeeze(name(heading)));
  }

  /** Whether the user said that no column holds a field, as in `--column target=none`. */
  public boolean isAbsent(String field) {
    return field.equals(flagged.get(NONE));
  }

  /** The last part of a nested key. */
  public static String leaf(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }

  public boolean hasUnit(String field) {
    return unitByField.containsKey(field);
  }

  /** Only the letters and digits, in lower case. */
  public static String squeeze(String text) {
    return text.replaceAll("[°º]", "deg")
        .replaceAll("[µμ]", "u")
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{N}]", "");
  }

  /** The name under which a record's value for this field is found. */
  public static String fieldOf(String name) {
    Column column = STANDARD.resolve(name);
    return column.isOptional() ? plain(name).field : column.field;
  }

  /** Whether the text is a unit that some field may have. */
  public static boolean isUnit(String text) {
    return Units.isKnown(text);
  }

  /** Whether every heading that the user named is among these. */
  public boolean isNamedBy(Collection<Column> columns) {
    return flagged.values().stream()
        .filter(field -> !isAbsent(field))
        .allMatch(
            field -> columns.stream().anyMatch(c -> c.claim == BY_FLAG && c.field.equals(field)));
  }

  /** A column as a value under its own heading, which a model may name. */
  static Column plain(String heading) {
    return new Column(
        heading,
        name(heading).toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]+", "_"),
        Kind.OTHER,
        1,
        Fields.OWN,
        "");
  }

  private static String name(String heading) {
    Matcher brackets = BRACKETS.matcher(heading.strip());
    return brackets.matches() ? brackets.group(1) : heading.strip();
  }

  /**
   * Throws {@link Malformed} if the heading names a field that is not optional in an unknown unit.
   */
  public Column resolve(String heading) {
    Matcher brackets = BRACKETS.matcher(heading.strip());
    String name = name(heading);
    String unit = brackets.matches() ? brackets.group(2) : "";
    String byFlag = flagged.getOrDefault(squeeze(heading), flagged.get(squeeze(name)));
    String given = byFlag != null ? byFlag : chosen.get(heading);
    name = given == null ? name : leaf(name);
    Fields.Meaning meaning = Fields.meaning(name);

    Matcher suffix = SUFFIX.matcher(name);
    if (unit.isEmpty() && suffix.matches() && (given != null || meaning == null)) {
      Fields.Meaning stem = Fields.meaning(suffix.group(1));
      String field = given != null ? given : stem != null ? stem.field() : "";
      if (Units.scale(Fields.kind(field), suffix.group(2)) != null) {
        meaning = stem;
        unit = suffix.group(2);
      }
    }
    if (given != null) {
      String usual = meaning != null && meaning.field().equals(given) ? meaning.unit() : "";
      return column(
          heading, new Fields.Meaning(given, byFlag != null ? BY_FLAG : BY_CONTENT, usual), unit);
    }
    return meaning == null ? plain(heading) : column(heading, meaning, unit);
  }

  private Column column(String heading, Fields.Meaning meaning, String written) {
    String field = meaning.field();
    Kind kind = Fields.kind(field);
    boolean zone = kind == Kind.TIME && LOCAL.matcher("(" + written + ")").find();
    String unit =
        unitByField.getOrDefault(field, zone || written.isEmpty() ? meaning.unit() : written);
    Double scale =
        unit.isEmpty() || !Units.applyTo(kind)
            ? Double.valueOf(kind == Kind.TIME ? Double.NaN : 1)
            : Units.scale(kind, unit);
    if (scale != null) {
      return new Column(heading, field, kind, scale, meaning.claim(), unit);
    } else if (Fields.isOptional(field)) {
      return plain(heading);
    }
    throw new Malformed(
        "%s has an unknown unit. Say it with --unit %s=UNIT: %s"
            .formatted(Malformed.quote(heading), field, Units.advice(kind)));
  }

  /**
   * Whether a heading names an optional field in a unit that is not known, and so is read as it
   * stands.
   */
  public boolean hasUnknownUnit(String heading) {
    Column column = resolve(heading);
    return column.kind == Kind.OTHER && Fields.isOptional(column.field);
  }
}
