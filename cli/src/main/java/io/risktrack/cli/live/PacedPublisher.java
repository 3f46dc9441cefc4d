package io.risktrack.cli.live;

import io.risktrack.cli.console.CountingSink;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.job.format.AvroMeasurements;
import io.risktrack.job.format.Formats;
import io.risktrack.job.kafka.RejectHeaders;
import io.risktrack.track.Track;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Publishes a log's records at some multiple of its own pace. */
public final class PacedPublisher extends CountingSink {
  private final Publisher publisher;
  private final double speed;
  private final @Nullable AvroMeasurements avro;
  private final RecordWriter writer = new RecordWriter(false);
  private final JsonRows standard = new JsonRows(Columns.STANDARD, TimeParser.STANDARD);
  private long firstTime = Track.NEVER;
  private long started;
  private boolean stalled;

  public PacedPublisher(Publisher publisher, Formats formats, double speed, Terminal terminal) {
    super(terminal);
    this.avro = formats.isAvro(Formats.MEASUREMENTS) ? new AvroMeasurements(formats) : null;
    this.publisher = publisher;
    this.speed = speed;
  }

  @Override
  protected void accept(Row row, SourceRecord source) {
    // A record from the future will only be rejected, so it is not waited for.
    if (Double.isFinite(speed)
        && row.time() / 1e3 < System.currentTimeMillis() + Router.FUTURE * 1000) {
      pace(row.time());
    }
    if (avro != null) {
      publisher.send(Publisher.key(row), avro.write(row));
      return;
    }
    byte[] json = writer.measurement(row, true);
    // A line that the job reads in just the same way goes as it is, so that a reject quotes it.
    publisher.send(
        Publisher.key(row),
        Arrays.equals(json, asTheJobReads(source.text())) ? source.text() : json);
  }

  /** What cannot be read goes to the job too, so that the rejects topic has it. */
  @Override
  protected void refuse(Reject reject) {
    publisher.send("", reject.source().text(), RejectHeaders.of(reject));
  }

  @Override
  protected void flush() {
    publisher.check();
    if (stalled != publisher.isStalled()) {
      stalled = !stalled;
      note(
          stalled
              ? "The broker does not answer. Records are kept for it, for up to "
                  + Publisher.OUTAGE.toMinutes()
                  + " minutes"
              : "The broker answers again");
    }
  }

  private byte @Nullable [] asTheJobReads(byte[] text) {
    try {
      return text.length > 0 && text[0] == '{' ? writer.measurement(standard.read(text)) : null;
    } catch (Malformed e) {
      return null;
    }
  }

  private void pace(long time) {
    if (firstTime == Track.NEVER) {
      firstTime = time;
      started = System.nanoTime();
    }
    long due = (long) ((time - firstTime) * 1000.0 / speed);
    while (System.nanoTime() - started < due) {
      LockSupport.parkNanos(due - (System.nanoTime() - started));
    }
  }
}
