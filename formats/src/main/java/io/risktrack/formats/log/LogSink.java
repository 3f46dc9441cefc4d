package io.risktrack.formats.log;

import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Receives each record of a log, as exactly one of a row, a reject and a skip. */
@FunctionalInterface
public interface LogSink {
  void row(Row row, SourceRecord source);

  default void reject(Reject reject) {}

  /** A line or report that is no measurement. */
  default void skip() {}

  /** Something that the reader assumed, and the user should know. */
  default void note(String text) {}

  /** A live feed has nothing more for now, so whatever is buffered should be passed on. */
  default void pause() {}

  /** Hands on what a parser makes of a record: a row, null for a skip, or {@link Malformed}. */
  default void attempt(SourceRecord source, Supplier<@Nullable Row> parser) {
    Row row;
    try {
      row = parser.get();
    } catch (Malformed e) {
      reject(Reject.unread(Reject.Reason.MALFORMED, e.why(), source));
      return;
    }
    if (row == null) {
      skip();
    } else {
      row(row, source);
    }
  }
}
