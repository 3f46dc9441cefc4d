package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.NoFix;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses a log's columns by their content, where their headings alone would mislead. It never goes
 * against a flag, and each choice that may surprise has a warning.
 */
final class ColumnChoice {
  /** A heading that may be a time, if its cells are dates. */
  static final Pattern TIME_LIKE = Pattern.compile("(?i).*(time|date|utc).*|ts|when");

  /** Squeezed headings that name a target if no usual one does. The earlier ones are surer. */
  private static final List<Pattern> TARGET_LIKE =
      Stream.of(
              "(vehicle|vessel|ship|boat|aircraft|animal|individual|drone|object|target)(id|name|no|number|ref)?|hex|icaoaddress|modes",
              "(tag|tracker|transmitter|device|trajectory|traj|user)id|imo|registration",
              "(trip|flight|seg)id")
          .map(Pattern::compile)
          .toList();

  /** Squeezed headings that programs give to their row numbers. */
  private static final Set<String> ROW_NUMBERS = Set.of("id", "objectid");

  /** A number of seconds below this, in 1973, is an elapsed time and no date. */
  private static final long ELAPSED = 100_000_000 * Times.SECOND;

  private final LogFile file;
  private final TableSample sample;
  private final boolean decimalComma;
  private final List<String> warnings = new ArrayList<>();
  private ReadOptions options;
  private NoFix noFix = new NoFix(false, false);

  ColumnChoice(LogFile file, TableSample sample, ReadOptions given, boolean decimalComma) {
    this.file = file;
    this.sample = sample;
    this.decimalComma = decimalComma;
    this.options = given;
    try {
      knownExports();
      chooseTime();
      chooseTarget();
      chooseHeading();
      choosePlaces();
      sample.headings().stream()
          .filter(options.columns()::hasUnknownUnit)
          .forEach(
              heading ->
                  warn(
                      Malformed.quote(heading)
                          + " has an unknown unit, so its numbers are taken as they stand. If a"
                          + " model uses it, give --unit"));
    } catch (Malformed e) {
      // The headings contradict each other, which the reading proper reports.
    }
  }

  /** The user's options, with the choices. */
  ReadOptions options() {
    return options;
  }

  NoFix noFix() {
    return noFix;
  }

  List<String> warnings() {
    return warnings;
  }

  private void knownExports() {
    // The Danish Maritime Authority's files hold one day each, so no date settles their order.
    if (sample.has("typeofmobile") && options.timeFormat() == null) {
      options = options.with(options.columns(), "dmy");
    }
    boolean fishingWatch =
        Stream.of("ssvid", "isfishing", "distancefromshore").anyMatch(sample::has);
    if (fishingWatch && sample.headings().stream().anyMatch("speed"::equalsIgnoreCase)) {
      options = options.with(options.columns().inUnit(Row.SPEED, "kn"), options.timeFormat());
    }
    if (sample.has("lastposupdate") && options.columns().headingOf(Columns.TIME).isEmpty()) {
      warn(
          "OpenSky's positions are older than their rows. To date each by when it was measured,"
              + " give --column time=lastposupdate");
    }
  }

  /** The headings that claim a field by name, the surest first. */
  private List<String> claimants(String field) {
    return sample.headings().stream()
        .map(options.columns()::resolve)
        .filter(column -> column.field().equals(field))
        .sorted(Comparator.comparingInt(column -> -column.claim()))
        .map(Columns.Column::heading)
        .toList();
  }

  /** The headings that pass a test, and that mean nothing so far. */
  private Stream<String> unclaimed(Predicate<String> test) {
    return sample.headings().stream()
        .filter(test)
        .filter(
            heading ->
                !options.columns().isFlagged(heading)
                    && options.columns().resolve(heading).kind() == Columns.Kind.OTHER);
  }

  private void choose(String heading, String field) {
    options = options.with(options.columns().choosing(heading, field), options.timeFormat());
  }

  private void warn(String text) {
    warnings.add(file.name() + ": " + text);
  }

  private TimeParser times() {
    return options.times(file, date -> true);
  }

  private void chooseTime() {
    List<String> named = claimants(Columns.TIME);
    List<String> dates = claimants(Columns.DATE);
    if (options.columns().headingOf(Columns.TIME).isPresent() || options.date() != null) {
      return;
    }
    String first = named.isEmpty() ? null : named.get(0);
    if (first != null && moments(first) > 0) {
      return;
    }
    // A column of days goes with a clock. Only one whose moments differ can stand alone.
    long needed = first == null && dates.isEmpty() ? 1 : Math.min(2, sample.rows().size());
    Stream<String> others =
        first == null && !dates.isEmpty()
            ? Stream.empty()
            : Stream.of(
                    named.stream(),
                    dates.stream().filter(this::hasClock),
                    dates.isEmpty()
                        ? unclaimed(TIME_LIKE.asMatchPredicate())
                        : Stream.<String>empty())
                .flatMap(headings -> headings);
    others
        .filter(
            heading ->
                moments(heading) >= needed
                    && (first == null || 2 * moments(heading) >= Math.min(20, distinct(first))))
        .min(Comparator.comparing(heading -> heading.toLowerCase(Locale.ROOT).contains("local")))
        .ifPresent(heading -> choose(heading, Columns.TIME));
  }

  private long distinct(String heading) {
    return sample.column(heading).stream().distinct().count();
  }

  private boolean hasClock(String heading) {
    return sample.column(heading).stream().anyMatch(cell -> cell.contains(":"));
  }

  /** How many different dated moments a column has. It is 0 unless most of its cells are such. */
  private long moments(String heading) {
    Columns.Column column = options.columns().resolve(heading);
    double unit = column.kind() == Columns.Kind.TIME ? column.scale() : Double.NaN;
    TimeParser times = times();
    List<String> cells = sample.column(heading).stream().limit(200).toList();
    List<String> dated = cells.stream().filter(cell -> isDated(cell, unit, times)).toList();
    return 2 * dated.size() > cells.size() ? dated.stream().distinct().count() : 0;
  }

  private boolean isDated(String cell, double unit, TimeParser times) {
    try {
      return times.parse(cell, unit, decimalComma) > ELAPSED
          || !Double.isFinite(Numbers.parse(cell, decimalComma));
    } catch (Malformed e) {
      return false;
    }
  }

  private void chooseTarget() {
    if (options.columns().headingOf(Columns.TARGET).isPresent()) {
      return;
    }
    List<String> named = claimants(Columns.TARGET);
    List<String> candidates = new ArrayList<>(named);
    if (options.target() == null) {
      TARGET_LIKE.forEach(
          like ->
              unclaimed(heading -> like.matcher(Columns.squeeze(heading)).matches())
                  .filter(this::namesTargets)
                  .forEach(candidates::add));
    }
    for (String heading : candidates) {
      boolean last = heading.equals(candidates.get(candidates.size() - 1));
      if (isCourse(heading)) {
        choose(heading, Row.COURSE);
      } else if (isRowNumber(heading, last)) {
        choose(heading, "");
        warn(
            Malformed.quote(heading)
                + " never repeats, so it is taken for a row number. If it does name the targets,"
                + " give --column target="
                + heading);
      } else {
        if (!named.contains(heading)) {
          choose(heading, Columns.TARGET);
        }
        return;
      }
    }
  }

  /** A column that names the observer of raw detections has one value for many at a moment. */
  private boolean namesTargets(String heading) {
    List<Row> rows =
        sample.read(withOnlyTarget(heading), times(), decimalComma).stream()
            .filter(row -> row.target() != null)
            .toList();
    long apart =
        rows.stream()
            .map(row -> Arrays.asList(row.time(), row.target(), row.sensor()))
            .distinct()
            .count();
    return !rows.isEmpty() && 2 * rows.size() > sample.rows().size() && apart >= 0.7 * rows.size();
  }

  private Columns withOnlyTarget(String heading) {
    return options.columns().choosing(heading, Columns.TARGET);
  }

  /** In aviation, a track is a course over the ground. */
  private boolean isCourse(String heading) {
    List<Double> values =
        sample.column(heading).stream().map(cell -> Numbers.parse(cell, decimalComma)).toList();
    return Columns.squeeze(heading).equals("track")
        && values.stream().allMatch(value -> value >= 0 && value <= 360)
        && values.stream().anyMatch(value -> value % 1 != 0);
  }

  /**
   * With no other column to name the targets, only a steady count through time is taken for one.
   */
  private boolean isRowNumber(String heading, boolean alone) {
    List<String> cells = sample.column(heading);
    if (!ROW_NUMBERS.contains(Columns.squeeze(heading))
        || 2 * cells.size() <= sample.rows().size()) {
      return false;
    }
    boolean counts =
        cells.size() >= 5
            && !sample.arriving()
            && IntStream.range(1, cells.size())
                .allMatch(i -> Numbers.plain(cells.get(i)) > Numbers.plain(cells.get(i - 1)));
    if (alone
        && !(counts
            && 2
                    * sample.read(withOnlyTarget(heading), times(), decimalComma).stream()
                        .map(Row::time)
                        .distinct()
                        .count()
                > cells.size())) {
      return false;
    }
    return !sample.repeats(heading);
  }

  /** Beside a relative bearing, a heading is the sensor's, and not its target's course. */
  private void chooseHeading() {
    if (!claimants(Row.RELATIVE_BEARING).isEmpty() && claimants(Row.SENSOR_HEADING).isEmpty()) {
      sample.headings().stream()
          .filter(heading -> Columns.squeeze(heading).matches("(heading|hdg)(deg(rees)?|rad)?"))
          .findFirst()
          .ifPresent(heading -> choose(heading, Row.SENSOR_HEADING));
    }
  }

  private void choosePlaces() {
    Places places = new Places(sample.read(options.columns(), times(), decimalComma));
    List<String> xs = claimants(Row.X);
    List<String> ys = claimants(Row.Y);
    if (!xs.isEmpty()
        && !ys.isEmpty()
        && claimants(Row.LAT).isEmpty()
        && isBare(xs.get(0), Row.X)
        && isBare(ys.get(0), Row.Y)
        && places.areDegrees(sample.has("mmsi"))) {
      choose(xs.get(0), Row.LON);
      choose(ys.get(0), Row.LAT);
      warn(
          "%s and %s look like degrees, so they are read as with --column lon=%1$s --column lat=%2$s. If they are metres, give --unit x=m"
              .formatted(xs.get(0), ys.get(0)));
      places = new Places(sample.read(options.columns(), times(), decimalComma));
    }
    noFix = places.noFix();
    List<String> bearings = claimants(Row.BEARING);
    if (!bearings.isEmpty()
        && places.haveBearings()
        && !options.columns().isFlagged(bearings.get(0))) {
      if (places.bearingIsCourse()) {
        choose(bearings.get(0), Row.COURSE);
      } else {
        boolean flat = claimants(Row.LAT).isEmpty();
        List<String> fields = flat ? List.of(Row.X, Row.Y) : List.of(Row.LAT, Row.LON);
        warn(
            "its rows have both a place and a bearing. A position sensor takes the place as the target's, and drops %s. If the place is the observer's, give %s"
                .formatted(
                    Malformed.quote(bearings.get(0)),
                    fields.stream()
                        .map(field -> "--column sensor_" + field + "=" + claimants(field).get(0))
                        .collect(Collectors.joining(" "))));
      }
    }
    if (claimants(Row.BEARING).isEmpty()
        && claimants(Row.ALTITUDE).isEmpty()
        && !claimants(Row.LAT).isEmpty()) {
      sample.headings().stream()
          .filter(heading -> Columns.squeeze(heading).matches("elev(ation)?(m|ft)?"))
          .findFirst()
          .ifPresent(heading -> choose(heading, Row.ALTITUDE));
    }
  }

  /** Whether a heading is the field's letter alone, and nobody has said more about it. */
  private boolean isBare(String heading, String field) {
    return heading.strip().equalsIgnoreCase(field)
        && !options.columns().isFlagged(heading)
        && !options.columns().hasUnit(Row.X)
        && !options.columns().hasUnit(Row.Y);
  }
}
