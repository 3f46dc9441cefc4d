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
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a table was saved.
 *
 * @param headerLine the number of the line with the headings
 * @param decimalComma null if a feed has yet to show its decimal mark
 * @param options the user's, with the columns that the content chose
 */
record CsvDialect(
    char delimiter,
    long headerLine,
    List<String> headings,
    RecordLayout layout,
    @Nullable Boolean decimalComma,
    ReadOptions options,
    TableRows rows) {
  private static final List<Character> DELIMITERS =
      List.of(',', ';', '\t', '|', CsvSplitter.SPACES);
  private static final int MOST_TITLE_LINES = 50;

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
            head.add(line)
                && head.size() < TableSample.SIZE
                && (room[0] -= line.bytes().length) > 0);
    if (file.isArriving() && head.size() < 2) {
      throw new InputException(file.name() + ": there is no whole record");
    }
    if (head.isEmpty()) {
      return Optional.empty();
    }
    int header = -1;
    char delimiter = ',';
    long best = 0;
    for (int i = 0; i < Math.min(head.size(), MOST_TITLE_LINES); i++) {
      for (char candidate : DELIMITERS) {
        long score = score(headings(head.get(i), candidate), options.columns(), file.isSocket());
        if (score > best) {
          best = score;
          header = i;
          delimiter = candidate;
        }
      }
    }
    if (header < 0) {
      throw new InputException(head.get(0).source().where() + ": " + noTime(head.get(0)));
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
      List<List<String>> sample = split(head.subList(header + 1, head.size()), delimiter);
      int widest = sample.stream().mapToInt(CsvDialect::filled).max().orElse(Integer.MAX_VALUE);
      if (delimiter == CsvSplitter.SPACES && widest < filled(headings)) {
        throw new Malformed(
            "the header has %d names, and no row more than %d cells. Put quotes round a name that has a space in it"
                .formatted(filled(headings), widest));
      }
      TableSample table =
          new TableSample(
              headings, sample, anyCell(file, options, delimiter, headings), file.isArriving());
      boolean likelyComma =
          Objects.requireNonNullElse(
              options.decimalComma(),
              delimiter == ';'
                  && sample.stream()
                      .flatMap(List::stream)
                      .anyMatch(cell -> cell.matches("-?\\d+,\\d+")));
      ColumnChoice choice = new ColumnChoice(file, table, options, likelyComma);
      RecordLayout layout = layout(headings, file, choice.options());
      if (layout.indexOf(Columns.TIME) < 0 && !file.isSocket()) {
        throw new Malformed(noTime(line));
      }
      Boolean comma = options.decimalComma();
      if (comma == null) {
        comma = hasDecimalComma(sample, delimiter, layout);
      }
      if (comma == null && !file.isArriving()) {
        comma = false;
      }
      CsvDialect dialect =
          new CsvDialect(
              delimiter,
              line.number(),
              headings,
              layout,
              comma,
              choice.options(),
              new TableRows(file, table, choice, likelyComma));
      if (options.timeFormat() == null && layout.indexOf(Columns.TIME) >= 0) {
        dialect.refuseDayNumbers(sample);
      }
      return Optional.of(dialect);
    } catch (Malformed e) {
      throw new InputException(line.source().where() + ": " + e.why());
    }
  }

  private static int filled(List<String> cells) {
    return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** Whether some line near a file's start could be a log's header. */
  static boolean hasHeader(LogFile file, ReadOptions options) {
    List<TextLines.Line> head = new ArrayList<>();
    TextLines.survey(
        file, options, false, line -> head.add(line) && head.size() < MOST_TITLE_LINES);
    return head.stream()
        .flatMap(line -> DELIMITERS.stream().map(delimiter -> headings(line, delimiter)))
        .anyMatch(cells -> score(cells, options.columns(), false) != 0);
  }

  private static String noTime(TextLines.Line line) {
    return "this is no log that can be read, or no heading names its time: %s. If it is a table, give it a header, or name the column with --column time=NAME"
        .formatted(Malformed.quote(line.text()));
  }

  private static BiPredicate<String, Predicate<String>> anyCell(
      LogFile file, ReadOptions options, char delimiter, List<String> headings) {
    return (heading, test) -> {
      int index = headings.indexOf(heading);
      return !TextLines.survey(
          file,
          options,
          false,
          line -> {
            List<String> cells = CsvSplitter.split(line.text(), delimiter);
            return cells == null || index >= cells.size() || !test.test(cells.get(index));
          });
    };
  }

  private static List<List<String>> split(List<TextLines.Line> lines, char delimiter) {
    return lines.stream()
        .map(
            line ->
                Objects.requireNonNullElse(
                    CsvSplitter.split(line.text(), delimiter), List.<String>of()))
        .toList();
  }

  /** As seconds, a spreadsheet's days of this century would all be within one second of 1970. */
  private void refuseDayNumbers(List<List<String>> sample) {
    int time = layout.indexOf(Columns.TIME);
    DoubleSummaryStatistics times =
        sample.stream()
            .filter(cells -> time < cells.size())
            .mapToDouble(
                cells ->
                    Numbers.parse(
                        layout.timeText(cells, time),
                        Objects.requireNonNullElse(decimalComma, false)))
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
    if (cells == null || cells.size() > 4096) {
      return List.of();
    }
    // Where spaces separate, a unit in brackets belongs to the name before it.
    for (int i = cells.size() - 1; delimiter == CsvSplitter.SPACES && i > 0; i--) {
      if (cells.get(i).matches("[(\\[].*") && !cells.get(i - 1).matches("[(\\[].*")) {
        cells.set(i - 1, cells.get(i - 1) + " " + cells.remove(i));
      }
    }
    return cells;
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
   * How much a line looks like the header: the more it names the better. It must name a time,
   * unless records are dated by their arrival.
   */
  private static long score(List<String> cells, Columns columns, boolean byArrival) {
    Set<String> known = new HashSet<>();
    for (String cell : cells) {
      try {
        Columns.Column column = columns.resolve(cell);
        known.add(column.isOptional() ? "" : column.field());
      } catch (Malformed unknownUnit) {
        known.add(cell.toLowerCase(Locale.ROOT).startsWith(Columns.TIME) ? Columns.TIME : cell);
      }
    }
    boolean timed = known.contains(Columns.TIME) || known.contains(Columns.DATE);
    known.remove("");
    boolean perhaps =
        byArrival || cells.stream().anyMatch(TimeEvidence.TIME_LIKE.asMatchPredicate());
    return (timed || (perhaps && known.size() > 1)) && cells.size() > 1
        ? 100L * known.size()
            + (cells.stream().anyMatch(cell -> cell.matches("[-+]?\\d.*")) ? -50 : 0)
        : 0;
  }

  private static RecordLayout layout(List<String> headings, LogFile file, ReadOptions options) {
    RecordLayout layout = new RecordLayout(headings, options.columns());
    if (!options.columns().isNamedBy(layout.columns())) {
      throw new Malformed(
          "a column that --column names is not among the headings: "
              + Malformed.quote(String.join(", ", headings)));
    }
    layout.requireZone(options.times(file, date -> true));
    return layout;
  }

  /** Null if no cell has a decimal mark. */
  static @Nullable Boolean hasDecimalComma(
      List<List<String>> sample, char delimiter, RecordLayout layout) {
    int commas = 0;
    int points = 0;
    String unclearComma = null;
    boolean unclearPoint = false;
    for (List<String> cells : sample) {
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
    if (commas + points > 0) {
      return commas > points;
    }
    return (unclearComma == null && !unclearPoint) ? null : unclearComma != null;
  }
}
