package io.risktrack.formats.log;

import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.NoMeasurement;
import java.util.function.Supplier;

/** Receives each record of a log, as exactly one of a row, a reject and a skip. */
@FunctionalInterface
public interface LogSink {
  void row(Row row, SourceRecord source);

  default void reject(Reject reject) {}

  /** A line or report that is no measurement, with the kind that it is counted under. */
  default void skip(String kind) {}

  /** How a file is read. It comes before the file's records. */
  default void layout(LogLayout layout) {}

  /** The log says that a sensor's antenna turns once in this many seconds. */
  default void scanPeriod(String sensor, double seconds) {}

  /** Something that the reader assumed, and the user should know. */
  default void note(String text) {}

  /** A live feed has nothing more for now, so whatever is buffered should be passed on. */
  default void pause() {}

  /**
   * Hands on what a parser makes of a record: a row, {@link NoMeasurement} or {@link Malformed}.
   */
  default void attempt(SourceRecord source, Supplier<Row> parser) {
    Row row;
    try {
      row = parser.get();
    } catch (NoMeasurement e) {
      skip(e.why());
      return;
    } catch (Malformed e) {
      reject(Reject.unread(Reject.Reason.MALFORMED, e.why(), source));
      return;
    }
    row(row, source);
  }
}
