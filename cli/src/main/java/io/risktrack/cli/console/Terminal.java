package io.risktrack.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.engine.replay.Progress;
import io.risktrack.formats.text.Display;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * Results go to {@code out}; remarks and progress go to {@code err}.
 *
 * @param interactive whether a person is watching
 */
public record Terminal(PrintStream out, PrintStream err, boolean interactive) implements Progress {
  private static final String CLEAR_LINE = "\r\033[K";

  @SuppressWarnings("SystemConsoleNull") // It is null off a terminal in Java 17.
  public static Terminal standard() {
    // Java cannot tell whether standard error is a terminal, so the launcher says.
    String told = System.getProperty("risktrack.terminal");
    return new Terminal(
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
            false,
            UTF_8),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        told != null ? Boolean.parseBoolean(told) : System.console() != null);
  }

  /** A line of results. */
  public void print(String line) {
    out.println(harmless(line));
    out.flush();
  }

  /** A line of JSON, which is flushed only when the buffer is full. */
  public void record(byte[] json) {
    out.write(json, 0, json.length);
    out.write('\n');
  }

  @Override
  public void say(String line) {
    err.println((interactive ? CLEAR_LINE : "") + harmless(line));
  }

  /** Names come from other people's data, and must not be able to drive the terminal. */
  private static String harmless(String line) {
    return line.replaceAll("[\\p{Cc}&&[^\n]]", "?");
  }

  /** Shows a line of status, kept up to date until it is closed, if a person is watching. */
  public Status status(Supplier<String> text) {
    if (!interactive) {
      return () -> {};
    }
    Timer timer = new Timer("status", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            err.print(CLEAR_LINE + harmless(text.get()));
          }
        },
        500,
        250);
    return () -> {
      timer.cancel();
      err.print(CLEAR_LINE);
    };
  }

  @Override
  public Status progress(String what, DoubleSupplier share) {
    return status(() -> Display.format("%s: %.0f%%", what, 100 * share.getAsDouble()));
  }
}
