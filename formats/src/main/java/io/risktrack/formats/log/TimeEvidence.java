package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.Times;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tests of {@link ColumnChoice} that concern the time. */
final class TimeEvidence {
  /** A heading that may be a time, if its cells are dates. */
  static final Pattern TIME_LIKE = Pattern.compile("(?i).*(time|date|utc).*|ts|when|.*(_at|stamp)");

  /** A number of seconds below this, in 1973, is an elapsed time and no date. */
  private static final long ELAPSED = 100_000_000 * Times.SECOND;

  private static final int ENOUGH = 20;
  private static final int GLANCE = 200;

  private TimeEvidence() {}

  static void aTimeIsDatedAndVaries(ColumnChoice table) {
    if (table.columns().headingOf(Columns.TIME).isPresent() || table.options().date() != null) {
      return;
    }
    List<String> named = table.claimants(Columns.TIME);
    List<String> dates = table.claimants(Columns.DATE);
    String first = Stream.concat(named.stream(), dates.stream()).findFirst().orElse(null);
    long own = first == null ? 0 : moments(table, first);
    boolean stuck =
        first != null && own > 0 && isConstant(table.sample, first) && targetsRepeat(table);
    if (first != null && !stuck && (own > 0 || named.isEmpty())) {
      return;
    }
    // A column of days goes with a clock. Only one whose moments differ can stand alone.
    long needed = first == null ? 1 : Math.min(2, table.sample.rows().size());
    List<String> dated =
        Stream.of(
                named.stream(),
                dates.stream()
                    .filter(
                        date ->
                            table.sample.column(date).stream()
                                .anyMatch(cell -> cell.contains(":"))),
                table
                    .unclaimed()
                    .filter(TIME_LIKE.asMatchPredicate())
                    .filter(heading -> dates.isEmpty() || stuck))
            .flatMap(headings -> headings)
            .filter(heading -> moments(table, heading) >= needed)
            .toList();
    long most =
        Math.max(
            first == null ? 0 : table.sample.distinct(first),
            dated.stream().mapToLong(heading -> moments(table, heading)).max().orElse(0));
    List<String> varying =
        dated.stream()
            .filter(heading -> 2 * moments(table, heading) >= Math.min(ENOUGH, most))
            .sorted(Comparator.comparing(heading -> Columns.squeeze(heading).contains("local")))
            .toList();
    for (String other : varying) {
      if (disagreement(table, varying.get(0), other) > Times.DAY) {
        throw table.refusal(
            "%s and %s could both be the time, and are days apart. Say which with --column time=NAME"
                .formatted(Malformed.quote(varying.get(0)), Malformed.quote(other)));
      }
    }
    varying.stream().findFirst().ifPresent(heading -> table.choose(heading, Columns.TIME));
  }

  static void timesThatAgreeAreOne(ColumnChoice table) {
    List<String> named = table.claimants(Columns.TIME);
    List<String> rivals =
        named.stream()
            .filter(
                heading ->
                    table.columns().resolve(heading).claim()
                        == table.columns().resolve(named.get(0)).claim())
            .toList();
    if (rivals.size() > 1
        && rivals.stream()
            .allMatch(other -> disagreement(table, rivals.get(0), other) < Times.SECOND)) {
      table.choose(
          Collections.max(rivals, Comparator.comparingLong(table.sample::distinct)), Columns.TIME);
    }
  }

  static void aTargetDoesNotMoveWithinAMoment(ColumnChoice table) {
    if (new Trails(table.rows()).moveWithinMoments()) {
      table.warn(
          "its times are too coarse: a target has several places along its way at one time. They"
              + " are averaged, so the track will be ahead of the target. A spreadsheet may have"
              + " cut off the seconds");
    }
  }

  /** A log of snapshots may keep one time for more rows than the sample has. */
  private static boolean isConstant(TableSample sample, String heading) {
    String only = sample.column(heading).get(0);
    return sample.distinct(heading) == 1
        && !sample.rest().test(heading, cell -> !cell.equals(only) && cell.matches(".*\\d.*"));
  }

  private static boolean targetsRepeat(ColumnChoice table) {
    return table.claimants(Columns.TARGET).stream()
        .limit(1)
        .anyMatch(heading -> 2 * table.sample.distinct(heading) <= table.sample.rows().size());
  }

  /** How many different dated moments a column has. It is 0 unless most of its cells are such. */
  private static long moments(ColumnChoice table, String heading) {
    List<String> cells = table.sample.column(heading).stream().limit(GLANCE).toList();
    List<String> dated =
        cells.stream().filter(cell -> Double.isFinite(moment(table, heading, cell))).toList();
    return 2 * dated.size() > cells.size() ? dated.stream().distinct().count() : 0;
  }

  /** The median microseconds between two columns' moments. It is NaN if no row has both. */
  private static double disagreement(ColumnChoice table, String one, String other) {
    return Trails.quantile(
        table.sample.rows().stream()
            .limit(GLANCE)
            .mapToDouble(
                cells ->
                    Math.abs(
                        moment(table, one, table.sample.cell(cells, one))
                            - moment(table, other, table.sample.cell(cells, other)))),
        0.5);
  }

  /** NaN unless the cell is a dated moment. */
  private static double moment(ColumnChoice table, String heading, String cell) {
    Columns.Column column = table.columns().resolve(heading);
    try {
      long time =
          table
              .times()
              .parse(
                  cell,
                  column.kind() == Columns.Kind.TIME ? column.scale() : Double.NaN,
                  table.decimalComma);
      return time > ELAPSED || !Double.isFinite(Numbers.parse(cell, table.decimalComma))
          ? (double) time
          : Double.NaN;
    } catch (Malformed e) {
      return Double.NaN;
    }
  }
}
