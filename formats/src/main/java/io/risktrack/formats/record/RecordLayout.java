package io.risktrack.formats.record;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The meaning of each cell of a record, given its headings or keys. */
public final class RecordLayout {
  private static final Pattern SIDED = Pattern.compile("([a-z]*) ?([0-9.,]{1,20})°? ?([a-z]*)");
  private static final Set<String> PORT = Set.of("red", "r", "port", "p");
  private static final Set<String> STARBOARD = Set.of("green", "g", "starboard", "stbd", "s");

  /**
   * The fraction of a second, in a time that has more than six decimals or counts nanoseconds since
   * 1970.
   */
  private static final Pattern NANOSECONDS = Pattern.compile("[.,](\\d{7,15})|^\\d{10}(\\d{9})$");

  /** A column after a latitude or a longitude that gives its sign. */
  private static final Pattern HEMISPHERE =
      Pattern.compile("(?i)(.*[_ ])?(n.?s|e.?w|hemi|hemisphere)|(lat|lon).*(dir|direction|ref)");

  private static final Set<String> AIS_IDS = Set.of("mmsi", "ssvid");

  /** By cell: whether the next one is its hemisphere. */
  private final boolean[] signed;

  /** Null for a column that is of no use, or that lost its field to another. */
  private final Columns.@Nullable Column[] columns;

  /**
   * By cell: an optional field's column is a value under its own heading too, for models that name
   * it so.
   */
  private final @Nullable String[] ownNames;

  /** By cell: the key of its text, which a model may list among its attributes. */
  private final @Nullable String[] textKeys;

  private final int date;
  private final boolean local;
  private final boolean ais;

  /** Throws {@link Malformed} if two columns have an equal claim to one field. */
  public RecordLayout(List<String> headings, Columns meanings) {
    columns = new Columns.Column[headings.size()];
    Map<String, Columns.Column> best = new HashMap<>();
    List<Columns.Column> all = headings.stream().map(meanings::resolve).toList();
    all.forEach(
        column -> best.merge(column.field(), column, (a, b) -> b.claim() > a.claim() ? b : a));
    Set<String> taken = new HashSet<>();
    for (int i = 0; i < columns.length; i++) {
      Columns.Column column = all.get(i);
      Columns.Column winner = requireNonNull(best.get(column.field()));
      if (column.claim() < winner.claim() || column.field().isEmpty()) {
        continue;
      }
      if (taken.add(column.field())) {
        columns[i] = column;
      } else if (!column.isOptional()) {
        throw new Malformed(
            "%s and %s could both be the %s. Rename one, or for a log say which with --column %3$s=NAME"
                .formatted(
                    Malformed.quote(winner.heading()),
                    Malformed.quote(column.heading()),
                    column.field()));
      }
    }
    ownNames = new String[columns.length];
    textKeys = new String[columns.length];
    for (int i = 0; i < columns.length; i++) {
      String own = Columns.plain(headings.get(i)).field();
      Columns.Column column = all.get(i);
      boolean wanted = column.isOptional() && column.isByName() && !own.isEmpty();
      ownNames[i] = wanted && (column.kind() == Columns.Kind.TEXT || taken.add(own)) ? own : null;
      String key = Attributes.key(headings.get(i));
      // A field's own column is passed on as that field, and would lose its spelling.
      boolean spare =
          Attributes.USUAL.contains(key)
              || (Fields.meaning(key) == null
                  && (column.kind() == Columns.Kind.OTHER || column.kind() == Columns.Kind.TEXT));
      textKeys[i] = spare && !key.isEmpty() ? key : null;
    }
    ais = headings.stream().map(Columns::squeeze).anyMatch(AIS_IDS::contains);
    int dateColumn = indexOf(Columns.DATE);
    if (dateColumn >= 0 && indexOf(Columns.TIME) < 0) {
      columns[dateColumn] =
          new Columns.Column(
              headings.get(dateColumn), Columns.TIME, Columns.Kind.TIME, Double.NaN, 0, "");
    }
    date = indexOf(Columns.DATE);
    local =
        columns().stream()
            .anyMatch(
                column ->
                    column.kind() == Columns.Kind.TIME
                        && Columns.LOCAL.matcher(column.heading()).find());
    signed = new boolean[columns.length];
    for (int i = 0; i + 1 < columns.length; i++) {
      signed[i] = isOnGlobe(columns[i]) && HEMISPHERE.matcher(headings.get(i + 1)).matches();
    }
  }

  private static boolean isOnGlobe(Columns.@Nullable Column column) {
    return column != null && column.kind() == Columns.Kind.ANGLE && !signs(column).isEmpty();
  }

  /** The letters of the two hemispheres that a column's values may name. */
  private static String signs(Columns.Column column) {
    return column.field().endsWith(Row.LAT) ? "NS" : column.field().endsWith(Row.LON) ? "EW" : "";
  }

  /** Throws {@link Malformed} if the time's heading calls it local, and no zone was given. */
  public void requireZone(TimeParser times) {
    if (local && !times.hasZone()) {
      throw new Malformed(
          "the time is a local one. Call it time and give it an offset, or for a log say where, as"
              + " in --time-zone Europe/London");
    }
  }

  public List<Columns.Column> columns() {
    return Arrays.stream(columns).filter(Objects::nonNull).toList();
  }

  /** The field that a cell gives. It is empty if the cell is of no use. */
  public String fieldAt(int cell) {
    Columns.Column column = columns[cell];
    String text = Objects.requireNonNullElse(textKeys[cell], "");
    return column != null
        ? column.field()
        : Objects.requireNonNullElse(ownNames[cell], Attributes.USUAL.contains(text) ? text : "");
  }

  /** The index of a field's cell, or −1. */
  public int indexOf(String field) {
    for (int i = 0; i < columns.length; i++) {
      Columns.Column column = columns[i];
      if (column != null && column.field().equals(field)) {
        return i;
      }
    }
    return -1;
  }

  /** Whether a cell is to be read as a number, if it is one. */
  public boolean isNumeric(int cell) {
    Columns.Column column = cell < columns.length ? columns[cell] : null;
    return column != null && column.kind() != Columns.Kind.TEXT;
  }

  /** The text of the time, with the date before it if that has a column of its own. */
  public String timeText(List<String> cells, int time) {
    String text = cells.get(time);
    if (date < 0 || date >= cells.size()) {
      return text;
    }
    String clock =
        text.matches("\\d{1,6}([.,]\\d+)?")
            ? text.replaceFirst("^(\\d\\d?)(\\d\\d)(\\d\\d)(?!\\d)", "$1:$2:$3")
            : text;
    // A small number that is no hhmmss is joined too, to be refused: alone it would pass for 1970.
    return clock.matches("\\d\\d?:.*|\\d{1,4}([.,]\\d+)?") ? cells.get(date) + " " + clock : text;
  }

  /** Reads a record's cells, which have no padding. Throws {@link Malformed}. */
  public Row row(List<String> cells, TimeParser times, boolean decimalComma) {
    requireZone(times);
    Row row = new Row();
    for (int i = 0; i < columns.length; i++) {
      Columns.Column column = columns[i];
      String cell = i < cells.size() ? cells.get(i) : "";
      String own = ownNames[i];
      if (own != null) {
        row.put(own, number(cell, decimalComma));
      }
      String key = textKeys[i];
      if (key != null) {
        row.text(key, cell);
      }
      if (column == null) {
        continue;
      }
      switch (column.kind()) {
        case TIME ->
            row.time(
                cell.isEmpty()
                    ? Track.NEVER
                    : times.parse(timeText(cells, i), column.scale(), decimalComma));
        case TEXT -> name(row, column.field(), cell);
        default -> {
          double value = number(column, cell, decimalComma);
          boolean negative =
              signed[i] && i + 1 < cells.size() && cells.get(i + 1).matches("(?i)s|w|south|west");
          row.put(column.field(), negative ? -Math.abs(value) : value);
        }
      }
    }

    if (row.time() == Track.NEVER && row.time(times.arrival()).time() == Track.NEVER) {
      throw new Malformed("the record has no time");
    }
    keepNanoseconds(row, cells);
    if (ais) {
      NoFix.AIS.check(row);
    }
    return row;
  }

  /**
   * A record with nothing else measured may be an arrival, whose time matters beyond the
   * microsecond.
   */
  private void keepNanoseconds(Row row, List<String> cells) {
    if (row.has(Row.X)
        || row.has(Row.LAT)
        || row.has(Row.BEARING)
        || row.has(Row.RANGE)
        || !(row.has(Row.SENSOR_X) || row.has(Row.SENSOR_LAT) || row.sensor() != null)) {
      return;
    }
    int time = indexOf(Columns.TIME);
    Matcher digits = NANOSECONDS.matcher(time < 0 || time >= cells.size() ? "" : cells.get(time));
    if (digits.find()) {
      double beyond =
          1e9
                  * Double.parseDouble(
                      "0." + Objects.requireNonNullElse(digits.group(1), digits.group(2)))
              - 1e3 * (double) Math.floorMod(row.time(), Times.SECOND);
      double nanoseconds = Math.rint(1e3 * Angles.wrap(beyond, 1e9)) / 1e3;
      row.put(
          Row.NANOSECONDS,
          nanoseconds != 0 && Math.abs(nanoseconds) <= 1e3 ? nanoseconds : Double.NaN);
    }
  }

  private static void name(Row row, String field, String text) {
    switch (field) {
      case Columns.TARGET -> row.target(text);
      case Columns.SENSOR -> row.sensor(text);
      case "area" -> row.area(text);
      case "label" -> row.label(text.isEmpty() ? null : text);
      case PlaceCell.LAT_LON, PlaceCell.LON_LAT ->
          PlaceCell.read(text, field.equals(PlaceCell.LON_LAT), row);
      case Row.REFERENCE -> row.reference(text);
      case Row.END -> row.end(text.equalsIgnoreCase("true"));
      case Row.EMPTY -> {
        if (text.equalsIgnoreCase("true")) {
          row.set(Row.EMPTY, 1);
        }
      }
      default -> {}
    }
  }

  private static double number(String cell, boolean decimalComma) {
    double value = cell.isEmpty() ? Double.NaN : Numbers.parse(cell, decimalComma);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** An angle from the bow with its side before or after it, as in "Red 40" or "40 S". */
  private static double sided(String cell, boolean decimalComma) {
    Matcher sided = SIDED.matcher(cell.strip().toLowerCase(Locale.ROOT));
    String side = sided.matches() ? sided.group(1) + sided.group(3) : "";
    int sign = PORT.contains(side) ? -1 : STARBOARD.contains(side) ? 1 : 0;
    double angle = sign == 0 ? Double.NaN : number(sided.group(2), decimalComma);
    return angle <= 180 ? sign * angle : Double.NaN;
  }

  private static double number(Columns.Column column, String cell, boolean decimalComma) {
    double value = number(cell, decimalComma);
    if (Double.isNaN(value) && column.field().equals(Row.RELATIVE_BEARING)) {
      value = sided(cell, decimalComma);
    }
    if (Double.isNaN(value) && column.kind() == Columns.Kind.ANGLE && column.scale() == 1) {
      boolean fitting =
          cell.toUpperCase(Locale.ROOT)
              .chars()
              .allMatch(c -> !Character.isUpperCase(c) || signs(column).indexOf(c) >= 0);
      value = fitting ? Numbers.degrees(cell) : value;
    }
    value *= column.scale();
    if (Double.isFinite(value)) {
      return value;
    }
    if (column.isOptional() || Numbers.isAbsent(cell)) {
      return Double.NaN;
    }
    throw new Malformed(
        Malformed.quote(column.heading())
            + " is "
            + Malformed.quote(cell)
            + ", which is not a finite number");
  }
}
