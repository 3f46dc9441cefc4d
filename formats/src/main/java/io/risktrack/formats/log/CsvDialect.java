package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.RecordLayout;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.RecordSplitter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * How a table was saved.
 *
 * @param headerLine the number of the line with the headings
 */
record CsvDialect(
    char delimiter,
    long headerLine,
    List<String> headings,
    RecordLayout layout,
    boolean decimalComma) {
  private static final List<Character> DELIMITERS =
      List.of(',', ';', '\t', '|', CsvSplitter.SPACES);
  private static final int MOST_TITLE_LINES = 50;
  private static final int SAMPLE_LINES = 2000;
  private static final int FIRST_DAY = 36_526;
  private static final int LAST_DAY = 73_051;

  /** Empty for a file with no lines. Throws {@link InputException} where it would have to guess. */
  static Optional<CsvDialect> detect(LogFile file, ReadOptions options) {
    List<TextLines.Line> head = new ArrayList<>();
    long[] room = {8L * RecordSplitter.LONGEST};
    TextLines.survey(
        file,
        options,
        false,
        line ->
            head.add(line) && head.size() < SAMPLE_LINES && (room[0] -= line.bytes().length) > 0);
    if (head.isEmpty()) {
      return Optional.empty();
    }
    int header = -1;
    char delimiter = ',';
    long best = 0;
    for (int i = 0; i < Math.min(head.size(), MOST_TITLE_LINES); i++) {
      for (char candidate : DELIMITERS) {
        long score = score(headings(head.get(i), candidate), options.columns());
        if (score > best) {
          best = score;
          header = i;
          delimiter = candidate;
        }
      }
    }
    if (header < 0) {
      throw new InputException(
          "%s:%d: this is no log that can be read, or no heading names its time: %s. If it is a table, give it a header, or name the column with --column time=NAME"
              .formatted(file.name(), head.get(0).number(), Malformed.quote(head.get(0).text())));
    }
    List<String> headings = headings(head.get(header), delimiter);
    List<String> units =
        header + 1 < head.size() ? units(head.get(header + 1), delimiter) : List.of();
    if (units.size() == headings.size()) {
      headings = withUnits(headings, units);
      header++;
    }
    TextLines.Line line = head.get(header);
    try {
      RecordLayout layout = layout(headings, options);
      Boolean comma = options.decimalComma();
      boolean decimalComma =
          comma != null
              ? comma
              : hasDecimalComma(head.subList(header + 1, head.size()), delimiter, layout);
      CsvDialect dialect = new CsvDialect(delimiter, line.number(), headings, layout, decimalComma);
      if (options.timeFormat() == null) {
        dialect.refuseDayNumbers(head.subList(header + 1, head.size()));
      }
      return Optional.of(dialect);
    } catch (Malformed e) {
      throw new InputException(line.source().where() + ": " + e.why());
    }
  }

  /** As seconds, a spreadsheet's days of this century would all be within one second of 1970. */
  private void refuseDayNumbers(List<TextLines.Line> sample) {
    int time = layout.indexOf(Columns.TIME);
    DoubleSummaryStatistics times =
        sample.stream()
            .map(line -> CsvSplitter.split(line.text(), delimiter))
            .filter(cells -> cells != null && time < cells.size())
            .mapToDouble(cells -> Numbers.parse(layout.timeText(cells, time), decimalComma))
            .filter(Double::isFinite)
            .distinct()
            .summaryStatistics();
    if (layout.columns().stream()
            .anyMatch(column -> column.kind() == Columns.Kind.TIME && Double.isNaN(column.scale()))
        && times.getCount() > 1
        && times.getMin() > FIRST_DAY
        && times.getMax() < Math.min(LAST_DAY, times.getMin() + 1)) {
      throw new Malformed(
          "times such as "
              + times.getMin()
              + " may be a spreadsheet's day numbers, or seconds. Say which with --time-format"
              + " excel or --unit time=s");
    }
  }

  private static List<String> headings(TextLines.Line line, char delimiter) {
    List<String> cells = CsvSplitter.split(line.text().replaceFirst("^#\\h*", ""), delimiter);
    return cells == null || cells.size() > 4096 ? List.of() : cells;
  }

  /** The cells of a row of units, as some loggers put under the header. Empty for another row. */
  private static List<String> units(TextLines.Line line, char delimiter) {
    List<String> cells = headings(line, delimiter);
    boolean units =
        cells.stream().noneMatch(cell -> cell.matches("[-+.]?\\d.*"))
            && cells.stream().anyMatch(Columns::isUnit);
    return units ? cells : List.of();
  }

  private static List<String> withUnits(List<String> headings, List<String> units) {
    return IntStream.range(0, headings.size())
        .mapToObj(
            i ->
                Columns.isUnit(units.get(i))
                    ? headings.get(i) + " (" + units.get(i).replaceAll("[()\\[\\]]", "") + ")"
                    : headings.get(i))
        .toList();
  }

  /**
   * How much a line looks like the header: it must name a time, and the more it names the better.
   */
  private static long score(List<String> cells, Columns columns) {
    Set<String> known = new HashSet<>();
    for (String cell : cells) {
      try {
        Columns.Column column = columns.resolve(cell);
        known.add(column.kind() == Columns.Kind.OTHER ? "" : column.field());
      } catch (Malformed unknownUnit) {
        known.add(cell.toLowerCase(Locale.ROOT).startsWith(Columns.TIME) ? Columns.TIME : cell);
      }
    }
    boolean timed = known.contains(Columns.TIME) || known.contains(Columns.DATE);
    known.remove("");
    return timed && cells.size() > 1
        ? 100L * known.size()
            + (cells.stream().anyMatch(cell -> cell.matches("[-+]?\\d.*")) ? -50 : 0)
        : 0;
  }

  private static RecordLayout layout(List<String> headings, ReadOptions options) {
    RecordLayout layout = new RecordLayout(headings, options.columns());
    if (!options.columns().isNamedBy(layout.columns())) {
      throw new Malformed(
          "a column that --column names is not among the headings: "
              + Malformed.quote(String.join(", ", headings)));
    }
    layout.requireZone(options.times(date -> true));
    return layout;
  }

  private static boolean hasDecimalComma(
      List<TextLines.Line> sample, char delimiter, RecordLayout layout) {
    int commas = 0;
    int points = 0;
    String unclearComma = null;
    boolean unclearPoint = false;
    for (TextLines.Line line : sample) {
      List<String> cells =
          Objects.requireNonNullElse(CsvSplitter.split(line.text(), delimiter), List.of());
      for (int i = 0; i < cells.size(); i++) {
        String cell = cells.get(i);
        if (layout.isNumeric(i) && (cell.contains(",") || cell.contains("."))) {
          boolean byPoint = !Double.isNaN(Numbers.parse(cell, false));
          boolean grouped = cell.matches("[-+]?[1-9]\\d{0,2}\\.\\d{3}");
          boolean byComma =
              !Double.isNaN(Numbers.parse(cell, true))
                  && (grouped || cell.contains(",") || !byPoint);
          commas += byComma && !byPoint ? 1 : 0;
          points += byPoint && !byComma ? 1 : 0;
          unclearComma = byPoint && byComma && !grouped ? cell : unclearComma;
          unclearPoint |= grouped;
        }
      }
    }
    // A semicolon separates cells precisely where the comma is taken for decimals.
    if (commas + points == 0 && unclearComma != null && (delimiter != ';' || unclearPoint)) {
      throw new Malformed(
          "the comma in "
              + Malformed.quote(unclearComma)
              + " may mark decimals or thousands. Say which with --decimal comma or --decimal"
              + " point");
    }
    return commas + points == 0 ? unclearComma != null : commas > points;
  }
}
