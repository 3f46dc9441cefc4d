package io.risktrack.formats.log;

import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads JSON Lines or, if it is a document, an array or a run of objects in any layout. */
record JsonReader(LogFile file, ReadOptions options, boolean document) {
  void read(LogSink sink) throws IOException {
    JsonRows rows =
        new JsonRows(options.columns(), options.times(file, new DateOrder(file, this::eachTime)));
    try (TextLines lines = new TextLines(file, options, document, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        byte[] bytes = line.bytes();
        sink.attempt(
            line.source(), () -> bytes[0] == '#' || bytes[0] == '/' ? null : rows.read(bytes));
      }
    }
  }

  private void eachTime(Consumer<String> visitor) {
    JsonRows rows = new JsonRows(options.columns(), TimeParser.STANDARD);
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
