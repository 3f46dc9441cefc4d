package io.risktrack.formats.log;

import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.RecordLayout;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.RecordSplitter;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** Reads JSON Lines or, if it is a document, an array or a run of objects in any layout. */
final class JsonReader {
  private static final int MOST_KEYS = 256;

  private final LogFile file;
  private final boolean document;
  private final boolean nested;
  private final ReadOptions options;
  private final TableSample sample;
  private final TableRows table;

  JsonReader(LogFile file, ReadOptions given, boolean document) {
    this.file = file;
    this.document = document;
    TableSample deep = sample(given, true);
    Optional<Columns> leaves = NestedKeys.meanings(file, deep, given.columns());
    nested = leaves.isPresent();
    sample = nested ? deep : sample(given, false);
    ColumnChoice choice =
        new ColumnChoice(
            file, sample, given.with(leaves.orElse(given.columns()), given.timeFormat()), false);
    options = choice.options();
    if (sample.headings().stream().noneMatch(given.columns()::isFlagged)
        && !given.columns().isNamedBy(List.of())) {
      choice.warn("none of its first records has a key that --column names");
    }
    table = new TableRows(file, sample, choice, false);
  }

  private TableSample sample(ReadOptions given, boolean deep) {
    List<Map<String, String>> records = new ArrayList<>();
    long[] room = {8L * RecordSplitter.LONGEST};
    survey(
        given,
        deep,
        (cells, line) ->
            records.add(cells)
                && records.size() < TableSample.SIZE
                && (room[0] -= line.bytes().length) > 0);
    List<String> keys =
        records.stream()
            .flatMap(cells -> cells.keySet().stream())
            .distinct()
            .limit(MOST_KEYS)
            .toList();
    return new TableSample(
        keys,
        records.stream()
            .map(cells -> keys.stream().map(key -> cells.getOrDefault(key, "")).toList())
            .toList(),
        (key, test) ->
            !survey(given, deep, (cells, line) -> !test.test(cells.getOrDefault(key, ""))),
        file.isArriving());
  }

  private boolean survey(
      ReadOptions given, boolean deep, BiPredicate<Map<String, String>, TextLines.Line> visitor) {
    JsonRows rows = new JsonRows(given.columns(), TimeParser.STANDARD, deep);
    return TextLines.survey(
        file,
        given,
        document,
        line -> {
          try {
            return visitor.test(rows.cells(line.bytes()), line);
          } catch (Malformed e) {
            // It has no say, and the reading proper rejects it.
            return true;
          }
        });
  }

  void read(LogSink sink) throws IOException {
    JsonRows rows =
        new JsonRows(
            options.columns(), options.times(file, new DateOrder(file, this::eachTime)), nested);
    table.start(layout(), sink);
    try (TextLines lines = new TextLines(file, options, document, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        byte[] bytes = line.bytes();
        if (bytes[0] == '#' || bytes[0] == '/') {
          sink.skip("comments");
        } else {
          sink.attempt(line.source(), () -> table.complete(rows.read(bytes)));
        }
      }
    }
    table.finish(sink);
  }

  private LogLayout layout() {
    String title = Format.JSON_LINES.title();
    try {
      return LogLayout.of(
          file, title, sample.headings(), new RecordLayout(sample.headings(), options.columns()));
    } catch (Malformed recordsDiffer) {
      return LogLayout.of(file, title);
    }
  }

  private void eachTime(Consumer<String> visitor) {
    JsonRows rows = new JsonRows(options.columns(), TimeParser.STANDARD, nested);
    TextLines.survey(
        file,
        options,
        document,
        line -> {
          try {
            visitor.accept(rows.timeText(line.bytes()));
          } catch (Malformed e) {
            // It has no say, and the reading proper rejects it.
          }
          return true;
        });
  }
}
