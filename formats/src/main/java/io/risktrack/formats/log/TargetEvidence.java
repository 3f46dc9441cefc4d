package io.risktrack.formats.log;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The tests of {@link ColumnChoice} that find what names the targets. */
final class TargetEvidence {
  /** Squeezed headings that name a target if no usual one does. The earlier ones are surer. */
  private static final List<String> TARGET_LIKE =
      List.of(
          "(vehicle|vessel|ship|boat|aircraft|animal|individual|drone|object|target)(id|name|no|number|ref)?|hex|icaoaddress|modes",
          "(tag|tracker|transmitter|device|trajectory|traj|user)id|imo|registration",
          "(bird|fish|deploy(ment)?|collar|buoy)id|transmitter|ptt",
          "(trip|flight|seg)id");

  /** Squeezed headings that programs give to their row numbers. */
  private static final Set<String> ROW_NUMBERS = Set.of("id", "objectid");

  private static final List<String> PLACEHOLDERS = List.of("-1", "0", "unknown");

  /** Fewer rows than this, for each name, make no path. */
  private static final int LEAST_IN_PATH = 4;

  /** Each column that is tried costs a reading of the sample, and a spectrum has thousands. */
  private static final int MOST_TRIED = 16;

  private TargetEvidence() {}

  static void aNameRepeatsButNotAtOneMoment(ColumnChoice table) {
    List<String> named = table.claimants(Columns.TARGET);
    if (table.columns().headingOf(Columns.TARGET).isPresent()) {
      named.stream()
          .filter(
              heading ->
                  !table.columns().isFlagged(heading) && table.columns().isAbsent(Columns.TARGET))
          .forEach(heading -> table.choose(heading, ""));
      return;
    }
    List<String> candidates = new ArrayList<>(named);
    if (table.options().target() == null) {
      List<String> spare = table.unclaimed().toList();
      TARGET_LIKE.stream()
          .flatMap(table::named)
          .filter(
              heading ->
                  spare.contains(heading)
                      && areApart(table, table.rowsWith(heading, Columns.TARGET), 0.5, 0.7))
          .forEach(candidates::add);
    }
    for (String heading : candidates) {
      boolean last = heading.equals(candidates.get(candidates.size() - 1));
      if (isCourse(table, heading, last)) {
        table.choose(heading, Row.COURSE);
      } else if (isRowNumber(table, heading, last)) {
        table.choose(heading, "");
        table.warn(
            Malformed.quote(heading)
                + " never repeats, so it is taken for a row number. If it does name the targets,"
                + " give --column target="
                + heading);
      } else {
        if (!named.contains(heading)) {
          table.choose(heading, Columns.TARGET);
        }
        return;
      }
    }
  }

  /** A column of true labels is there to score association, and not to spare it the work. */
  static void anIdGroupsRowsIntoPaths(ColumnChoice table) {
    if (table.has(Columns.TARGET)
        || table.options().target() != null
        || table.columns().headingOf(Columns.TARGET).isPresent()) {
      return;
    }
    double mixed = new Trails(table.rows()).step();
    Map<String, Double> steps = new LinkedHashMap<>();
    table
        .unclaimed()
        .filter(heading -> mixed > 0 && !Columns.squeeze(heading).matches(".*(tru(e|th)|^gt).*"))
        .filter(
            heading ->
                table.sample.distinct(heading) > 1
                    && LEAST_IN_PATH * table.sample.distinct(heading) <= table.sample.rows().size())
        .filter(
            heading ->
                table.sample.column(heading).stream()
                    .noneMatch(cell -> Math.abs(Numbers.parse(cell, table.decimalComma) % 1) > 0))
        .limit(MOST_TRIED)
        .forEach(
            heading -> {
              List<Row> rows = table.rowsWith(heading, Columns.TARGET);
              if (areApart(table, rows, 0.9, 0.9)) {
                steps.put(heading, new Trails(rows).step());
              }
            });
    steps.values().removeIf(step -> !(step < mixed / 2));
    // A column that cuts the paths into trips has steps as short, and more names.
    steps.keySet().stream()
        .filter(
            heading -> requireNonNull(steps.get(heading)) <= 1.5 * Collections.min(steps.values()))
        .min(Comparator.comparingLong(table.sample::distinct))
        .ifPresent(
            heading -> {
              table.choose(heading, Columns.TARGET);
              table.warn(
                  Malformed.quote(heading)
                      + " groups the rows into paths, so it is taken to name the targets. If they"
                      + " are raw detections, give --column target=none");
            });
  }

  static void aPlaceholderNamesNothing(ColumnChoice table) {
    for (String name : PLACEHOLDERS) {
      List<Row> own = table.rows().stream().filter(row -> name.equals(row.target())).toList();
      if (table.placeholder == null && new Trails(own).areOfSeveral()) {
        table.placeholder = name;
        table.warn(
            "the target "
                + name
                + " is in several places at once, so its rows are taken as raw detections");
      }
    }
  }

  /**
   * Whether a share of the rows have a name, and a share of those are alone with it at their
   * moment. A column that names the observer of raw detections has one value for many.
   */
  private static boolean areApart(ColumnChoice table, List<Row> all, double filled, double alone) {
    List<Row> rows = all.stream().filter(row -> row.target() != null).toList();
    long apart =
        rows.stream()
            .map(row -> Arrays.asList(row.time(), row.target(), row.sensor()))
            .distinct()
            .count();
    return rows.size() > filled * table.sample.rows().size() && apart >= alone * rows.size();
  }

  /** In aviation, a track is a course over the ground. Track numbers are whole, and count up. */
  private static boolean isCourse(ColumnChoice table, String heading, boolean alone) {
    List<Double> values =
        table.sample.column(heading).stream()
            .map(cell -> Numbers.parse(cell, table.decimalComma))
            .toList();
    long distinct = table.sample.distinct(heading);
    return Columns.squeeze(heading).equals("track")
        && values.stream().allMatch(value -> value >= 0 && value <= 360)
        && values.stream()
            .anyMatch(
                value ->
                    value % 1 != 0 || (!alone && table.has(Row.SPEED) && value > 2 * distinct));
  }

  /**
   * With no other column to name the targets, only a steady count through time is taken for one.
   */
  private static boolean isRowNumber(ColumnChoice table, String heading, boolean alone) {
    TableSample sample = table.sample;
    List<String> cells = sample.column(heading);
    if (!ROW_NUMBERS.contains(Columns.squeeze(heading))
        || 2 * cells.size() <= sample.rows().size()) {
      return false;
    }
    boolean counts =
        cells.size() >= 5
            && !sample.arriving()
            && IntStream.range(1, cells.size())
                .allMatch(i -> Numbers.plain(cells.get(i)) > Numbers.plain(cells.get(i - 1)))
            && 2
                    * table.rowsWith(heading, Columns.TARGET).stream()
                        .map(Row::time)
                        .distinct()
                        .count()
                > cells.size();
    return (counts || !alone) && !sample.repeats(heading);
  }
}
