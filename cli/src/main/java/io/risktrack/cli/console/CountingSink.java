package io.risktrack.cli.console;

import io.risktrack.engine.replay.RejectCounts;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogAccount;
import io.risktrack.formats.log.LogLayout;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Display;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Takes a log's rows, and reports what else was in it. Several feeds may share one. */
public abstract class CountingSink implements LogSink {
  private static final long REPORT_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Terminal terminal;
  private final RejectCounts rejects = new RejectCounts();
  private final LogAccount account = new LogAccount();
  private long rows;
  private long skipped;

  private long shownAt = System.nanoTime() - REPORT_NANOS;
  private @Nullable Reject latest;

  protected CountingSink(Terminal terminal) {
    this.terminal = terminal;
  }

  protected abstract void accept(Row row, SourceRecord source);

  protected void refuse(Reject reject) {}

  /** Passes on what is buffered. Throws if that has become impossible. */
  protected abstract void flush();

  @Override
  public final synchronized void row(Row row, SourceRecord source) {
    rows++;
    accept(row, source);
  }

  @Override
  public final synchronized void reject(Reject reject) {
    rejects.add(reject);
    latest = reject;
    refuse(reject);
  }

  /** A feed may never end, so its rejects are told of as it goes, at most once a minute. */
  @Override
  public final synchronized void pause() {
    flush();
    if (latest != null && System.nanoTime() - shownAt >= REPORT_NANOS) {
      terminal.say(
          Display.format(
              "Rejected %,d so far, the latest at %s: %s",
              rejects.total(), latest.source().where(), latest.message()));
      latest = null;
      shownAt = System.nanoTime();
    }
  }

  @Override
  public final synchronized void skip(String kind) {
    skipped++;
    account.skip(kind);
  }

  @Override
  public final synchronized void layout(LogLayout layout) {
    account.add(layout);
  }

  @Override
  public final void note(String text) {
    terminal.say(text);
  }

  /** The counts so far. */
  public final synchronized String counts(String done) {
    return Display.format(
        "%,d %s, %,d rejected, %,d skipped", rows, done, rejects.total(), skipped);
  }

  /** Says what was done with the rows. Throws if there were none. */
  public final synchronized void finish(String done) {
    account.lines().forEach(terminal::say);
    rejects.show(terminal);
    terminal.say(counts(done));
    if (rows == 0) {
      throw new InputException("No record could be used");
    }
  }
}
