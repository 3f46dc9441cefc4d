package io.risktrack.formats.log;

import static java.util.Objects.requireNonNull;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.RecordSplitter;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a table with a header, as people and spreadsheets save it. */
final class CsvReader {
  /** A quoted cell may run over this many lines. After that, its quote is taken as a stray one. */
  private static final int MOST_LINES_IN_ROW = 20;

  private final LogFile file;
  private final ReadOptions options;
  private final @Nullable CsvDialect dialect;

  private @Nullable Boolean decimalComma;

  CsvReader(LogFile file, ReadOptions options) {
    this.file = file;
    this.options = options;
    dialect = CsvDialect.detect(file, options).orElse(null);
    decimalComma = dialect == null ? null : dialect.decimalComma();
  }

  void read(LogSink sink) throws IOException {
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      if (dialect == null) {
        // All that it can hold is damage, or lines that are too long.
        lines.next();
        return;
      }
      dialect
          .rows()
          .start(
              LogLayout.of(file, Format.CSV.title(), dialect.headings(), dialect.layout()), sink);
      TimeParser times =
          dialect
              .options()
              .times(
                  file, new DateOrder(file, visitor -> eachTime(requireNonNull(dialect), visitor)));
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        if (line.number() > dialect.headerLine()) {
          readRow(line, lines, dialect, times, sink);
        }
      }
      dialect.rows().finish(sink);
    }
  }

  private void readRow(
      TextLines.Line line, TextLines lines, CsvDialect dialect, TimeParser times, LogSink sink)
      throws IOException {
    List<String> whole = CsvSplitter.split(line.text(), dialect.delimiter());
    List<String> cells = whole != null ? whole : continued(line, lines, dialect);
    if (cells == null) {
      sink.reject(
          Reject.unread(
              Reject.Reason.MALFORMED, "a quote is opened and never closed", line.source()));
    } else if (lastFilled(cells) >= 0) {
      boolean remark =
          cells.equals(dialect.headings())
              || (cells.get(0).startsWith("#") && cells.size() != dialect.headings().size());
      if (remark) {
        sink.skip("comments and repeated headers");
      } else {
        sink.attempt(line.source(), () -> row(cells, dialect, times));
      }
    }
  }

  private Row row(List<String> cells, CsvDialect dialect, TimeParser times) {
    if (lastFilled(cells) >= dialect.headings().size()) {
      throw new Malformed(
          "the row has %d cells, and the header %d. A cell with the separator in it needs quotes"
              .formatted(cells.size(), dialect.headings().size()));
    }
    if (decimalComma == null) {
      decimalComma =
          CsvDialect.hasDecimalComma(List.of(cells), dialect.delimiter(), dialect.layout());
    }
    Row row = dialect.layout().row(cells, times, Objects.requireNonNullElse(decimalComma, false));

    return dialect.rows().complete(row);
  }

  private static int lastFilled(List<String> cells) {
    int last = cells.size() - 1;
    while (last >= 0 && cells.get(last).isEmpty()) {
      last--;
    }
    return last;
  }

  /** Joins the lines of a row with a line break in a cell. If they make no row, puts them back. */
  private static @Nullable List<String> continued(
      TextLines.Line first, TextLines lines, CsvDialect dialect) throws IOException {
    List<TextLines.Line> taken = new ArrayList<>();
    StringBuilder text = new StringBuilder(first.text());
    List<String> cells = null;
    while (cells == null
        && taken.size() < MOST_LINES_IN_ROW
        && text.length() < RecordSplitter.LONGEST) {
      TextLines.Line line = lines.next();
      if (line == null) {
        break;
      }
      taken.add(line);
      // A line that is a whole row by itself is not the inside of a cell.
      List<String> alone = CsvSplitter.split(line.text().replace("\"", ""), dialect.delimiter());
      if (requireNonNull(alone).size() >= dialect.headings().size()
          && !alone.get(Math.max(0, dialect.layout().indexOf(Columns.TIME))).matches("\\D*")) {
        break;
      }
      cells =
          CsvSplitter.split(text.append('\n').append(line.text()).toString(), dialect.delimiter());
    }
    if (cells == null) {
      lines.unread(taken);
    }
    return cells;
  }

  private void eachTime(CsvDialect dialect, Consumer<String> visitor) {
    int time = dialect.layout().indexOf(Columns.TIME);
    TextLines.survey(
        file,
        options,
        false,
        line -> {
          List<String> cells = CsvSplitter.split(line.text(), dialect.delimiter());
          if (cells != null && time < cells.size()) {
            visitor.accept(dialect.layout().timeText(cells, time));
          }
          return true;
        });
  }
}
