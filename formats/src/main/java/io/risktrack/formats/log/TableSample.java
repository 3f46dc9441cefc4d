package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.RecordLayout;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/**
 * The first records of a table or of a JSON log, as text.
 *
 * @param rest says whether any cell under a heading, in the whole file, passes a test
 * @param arriving whether there may be more than {@code rest} can see
 */
record TableSample(
    List<String> headings,
    List<List<String>> rows,
    BiPredicate<String, Predicate<String>> rest,
    boolean arriving) {
  static final int SIZE = 2000;

  /** The cells under a heading that are not empty. */
  List<String> column(String heading) {
    int index = headings.indexOf(heading);
    return rows.stream()
        .filter(cells -> index < cells.size())
        .map(cells -> cells.get(index))
        .filter(cell -> !Numbers.isAbsent(cell))
        .toList();
  }

  /** Empty if the row is too short to have it. */
  String cell(List<String> cells, String heading) {
    int index = headings.indexOf(heading);
    return index < cells.size() ? cells.get(index) : "";
  }

  long distinct(String heading) {
    return column(heading).stream().distinct().count();
  }

  /** Whether any of the sample's values under a heading comes again, anywhere in the file. */
  boolean repeats(String heading) {
    Set<String> values = new HashSet<>(column(heading));
    Set<String> seen = new HashSet<>();
    return values.size() < column(heading).size()
        || rest.test(heading, cell -> values.contains(cell) && !seen.add(cell));
  }

  boolean has(String squeezedHeading) {
    return headings.stream().map(Columns::squeeze).anyMatch(squeezedHeading::equals);
  }

  /** The records that can be read with these meanings. */
  List<Row> read(Columns columns, TimeParser times, boolean decimalComma) {
    RecordLayout layout = new RecordLayout(headings, columns);
    List<Row> read = new ArrayList<>();
    for (List<String> cells : rows) {
      try {
        read.add(layout.row(cells, times, decimalComma));
      } catch (Malformed e) {
        // It has no say, and the reading proper rejects it.
      }
    }
    return read;
  }
}
