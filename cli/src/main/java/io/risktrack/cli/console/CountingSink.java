package io.risktrack.cli.console;

import io.risktrack.engine.replay.RejectCounts;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Display;

/** Takes a log's rows, and reports what else was in it. */
public abstract class CountingSink implements LogSink {
  private final Terminal terminal;
  private final RejectCounts rejects = new RejectCounts();
  private long rows;
  private long skipped;

  protected CountingSink(Terminal terminal) {
    this.terminal = terminal;
  }

  protected abstract void accept(Row row, SourceRecord source);

  @Override
  public final void row(Row row, SourceRecord source) {
    rows++;
    accept(row, source);
  }

  @Override
  public void reject(Reject reject) {
    rejects.add(reject);
  }

  @Override
  public final void skip() {
    skipped++;
  }

  @Override
  public final void note(String text) {
    terminal.say(text);
  }

  /** Says what was done with the rows. Throws if there were none. */
  public final void finish(String done) {
    rejects.show(terminal);
    terminal.say(
        Display.format("%,d %s, %,d rejected, %,d skipped", rows, done, rejects.total(), skipped));
    if (rows == 0) {
      throw new InputException("No record could be used");
    }
  }
}
