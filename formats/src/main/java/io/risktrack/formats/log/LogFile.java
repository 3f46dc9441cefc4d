package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Chunks;
import io.risktrack.formats.text.Encodings;
import io.risktrack.track.Track;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One log: a file, which can be read more than once, or a {@link Feed}. */
final class LogFile implements AutoCloseable {
  private static final int GZIP = 0x1f8b;

  /** How long a socket may go on sending what cannot be understood. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final String name;
  private final Path path;
  private final boolean temporary;
  private final @Nullable Feed feed;
  private volatile long position;

  /**
   * Reads what it needs of a log's start. It throws {@link InputException} if that is not enough.
   */
  @FunctionalInterface
  interface Look<T> {
    T take() throws IOException;
  }

  private LogFile(String name, Path path, boolean temporary, @Nullable Feed feed) {
    this.name = name;
    this.path = path;
    this.temporary = temporary;
    this.feed = feed;
  }

  static LogFile of(String name, Feed.Kind kind, Chunks chunks) throws IOException {
    Feed feed = new Feed(name, kind, chunks);
    return new LogFile(name, feed.path(), false, feed);
  }

  /**
   * Standard input and pipes become feeds if they are to be read once, and are else copied to disk.
   */
  static LogFile of(String given, boolean once) {
    String name = given.equals("-") ? "stdin" : given;
    if (SocketLog.isAddress(given)) {
      throw new InputException(
          given
              + ": a socket never ends, so only publish and convert read one. To record it, run:"
              + " risktrack convert "
              + given
              + " > FILE");
    }
    try {
      Path named = Path.of(given);
      if (Files.isDirectory(named)) {
        throw new InputException(given + ": this is a folder. Name the logs in it");
      }
      if (!given.equals("-")
          && Files.readAttributes(named, BasicFileAttributes.class).isRegularFile()) {
        return new LogFile(name, named, false, null);
      }
      InputStream pipe = given.equals("-") ? System.in : new FileInputStream(given);
      if (once) {
        return of(name, Feed.Kind.PIPE, Chunks.of(pipe));
      }
      LogFile copy = temporary(name);
      try (pipe;
          OutputStream out = Files.newOutputStream(copy.path)) {
        pipe.transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  /** An empty file, which closing it deletes. */
  static LogFile temporary(String name) throws IOException {
    Path path = Files.createTempFile("risktrack-", ".log");
    path.toFile().deleteOnExit();
    return new LogFile(name, path, true, null);
  }

  String name() {
    return name;
  }

  Path path() {
    return path;
  }

  /** A feed's is 0, since it is not known. */
  long size() {
    return feed == null ? path.toFile().length() : 0;
  }

  /** How many of the file's bytes the latest reading has got through. */
  long position() {
    return position;
  }

  @Nullable Feed feed() {
    return feed;
  }

  /** Whether a look ahead would see less than the whole. */
  boolean isArriving() {
    return feed != null && !feed.hasEnded();
  }

  boolean isSocket() {
    return feed != null && feed.kind() != Feed.Kind.PIPE;
  }

  /** When the record that is being read came in on a socket. Otherwise {@link Track#NEVER}. */
  long arrival() {
    return feed != null && isSocket() ? feed.arrival() : Track.NEVER;
  }

  /**
   * Takes a look. On a feed it is taken again as more arrives, until it succeeds or the feed ends.
   */
  <T> T settle(Look<T> look) throws IOException {
    if (feed == null) {
      return look.take();
    }
    if (feed.size() == 0) {
      feed.gather();
    }
    long started = System.nanoTime();
    for (boolean said = false; ; said = true) {
      try {
        return look.take();
      } catch (InputException unsettled) {
        if (feed.hasEnded() || (isSocket() && System.nanoTime() - started > PATIENCE.toNanos())) {
          throw unsettled;
        }
        if (!said) {
          feed.note(
              "nothing can be passed on until more has come, because so far "
                  + String.valueOf(unsettled.getMessage())
                      .replaceFirst("^" + Pattern.quote(name) + "(:\\d+)?: ", ""));
        }
        feed.gather();
      }
    }
  }

  /** Waits until a look ahead would see the whole, and says why if that takes any time. */
  void awaitEnd(String why) throws IOException {
    if (feed != null && !feed.hasEnded()) {
      feed.note("nothing more can be passed on until the input ends, because " + why);
      while (!feed.hasEnded()) {
        feed.gather();
      }
    }
  }

  /** The content from its start, unzipped. A feed can be opened only once. */
  InputStream open() throws IOException {
    if (feed != null) {
      return unzipped(feed.stream());
    }
    position = 0;
    return unzipped(
        new FilterInputStream(Files.newInputStream(path)) {
          @Override
          @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes.
          public int read(byte[] into, int offset, int length) throws IOException {
            int read = super.read(into, offset, length);
            position += Math.max(read, 0);
            return read;
          }
        });
  }

  /** The content from its start, unzipped, as far as it is to be had with no waiting. */
  InputStream lookAhead() throws IOException {
    return unzipped(feed != null ? feed.lookAhead() : Files.newInputStream(path));
  }

  private static InputStream unzipped(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw, 1 << 16);
    try {
      in.mark(2);
      boolean zipped = (in.read() << 8 | in.read()) == GZIP;
      in.reset();
      return zipped ? new BufferedInputStream(new Unzipped(in), 1 << 16) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Up to this many bytes from the start, or as many as can be read. */
  byte[] head(int length, @Nullable Charset encoding, boolean asText) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try (InputStream raw = lookAhead();
        InputStream in = asText ? Encodings.toUtf8(raw, encoding) : raw) {
      for (int next = in.read(); next >= 0 && head.size() < length; next = in.read()) {
        head.write(next);
      }
    } catch (Damaged e) {
      // The reading proper will report it, after the records before it.
    }
    return head.toByteArray();
  }

  @Override
  public void close() throws IOException {
    if (feed != null) {
      feed.close();
    } else if (temporary) {
      Files.deleteIfExists(path);
    }
  }

  /** The rest of the file cannot be read. What came before it was sound. */
  static final class Damaged extends IOException {
    private static final long serialVersionUID = 1L;
    final long offset;

    Damaged(String what, long offset) {
      super(what);
      this.offset = offset;
    }
  }
}
