package io.risktrack.formats.log;

import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Chunks;
import io.risktrack.track.Track;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A log that is still arriving, and may never end. It is read once. Its start, and whatever a
 * reader looks ahead at, are kept in a temporary file; the rest passes straight through.
 */
final class Feed implements Closeable {
  /** Where the bytes come from. */
  enum Kind {
    PIPE,
    CONNECTION,
    DATAGRAMS
  }

  /** How much of the start is kept, which is also the most that a first look waits for. */
  private static final int START = 1 << 24;

  private static final long GLANCE_MILLIS = 500;

  private record Kept(int length, long arrival) {}

  private final String name;
  private final Kind kind;
  private final Inflow inflow;
  private final Path path;
  private final FileChannel spool;
  private final Deque<Kept> unread = new ArrayDeque<>();
  private LogSink listener = (row, source) -> {};
  private long size;
  private long position;
  private long mostKept = START;
  private long arrival = Track.NEVER;
  private boolean ended;

  Feed(String name, Kind kind, Chunks receiver) throws IOException {
    this.name = name;
    this.kind = kind;
    path = Files.createTempFile("risktrack-", ".log");
    path.toFile().deleteOnExit();
    spool = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    inflow = new Inflow(receiver, kind == Kind.DATAGRAMS);
  }

  Kind kind() {
    return kind;
  }

  Path path() {
    return path;
  }

  boolean hasEnded() {
    return ended;
  }

  /** How many bytes a look ahead would see. */
  long size() {
    return size;
  }

  /** When the bytes that were read last had arrived or, before any are read, the first of them. */
  long arrival() {
    return arrival;
  }

  /** Tells this sink of pauses and of lost datagrams. */
  void reportTo(LogSink sink) {
    listener = sink;
  }

  void note(String text) {
    listener.note(name + ": " + text);
  }

  /** Keeps all that passes, for a reader that may yet have to look back. */
  void keepAll() {
    mostKept = Long.MAX_VALUE;
  }

  /**
   * Waits for more to look ahead at. It takes what comes in half a second, and goes on until there
   * is twice as much as before or the feed pauses, so that repeated looks cost little in all.
   */
  void gather() throws IOException {
    long before = size;
    Inflow.Chunk chunk = next();
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GLANCE_MILLIS);
    while (chunk != null) {
      keep(chunk);
      long left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
      boolean enough = size >= 2 * before;
      chunk =
          enough && (left <= 0 || size - before >= START)
              ? null
              : poll(enough ? left : GLANCE_MILLIS);
    }
  }

  /**
   * What has been kept. If the feed goes on, this ends in an exception, which voids a part line.
   */
  InputStream lookAhead() throws IOException {
    return new FilterInputStream(Files.newInputStream(path)) {
      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        if (count < 0 && !ended) {
          throw new LogFile.Damaged("the rest has not arrived", size);
        }
        return count;
      }
    };
  }

  /** The next bytes, just as they were received. Null at the end. */
  byte @Nullable [] read() throws IOException {
    if (unread.isEmpty()) {
      Inflow.Chunk chunk = next();
      if (chunk == null) {
        return null;
      }
      if (size >= mostKept) {
        arrival = chunk.arrival();
        return chunk.bytes();
      }
      keep(chunk);
    }
    Kept kept = unread.remove();
    ByteBuffer bytes = ByteBuffer.allocate(kept.length);
    while (bytes.hasRemaining()) {
      position += spool.read(bytes, position);
    }
    arrival = kept.arrival;
    return bytes.array();
  }

  /**
   * All of the feed. A read never spans two receipts, so {@link #arrival} holds for all its bytes.
   */
  InputStream stream() {
    return Chunks.stream(this::read);
  }

  private void keep(Inflow.Chunk chunk) throws IOException {
    for (ByteBuffer bytes = ByteBuffer.wrap(chunk.bytes()); bytes.hasRemaining(); ) {
      size += spool.write(bytes, size);
    }
    unread.add(new Kept(chunk.bytes().length, chunk.arrival()));
    arrival = arrival == Track.NEVER ? chunk.arrival() : arrival;
  }

  private Inflow.@Nullable Chunk next() throws IOException {
    Inflow.Chunk chunk = poll(0);
    while (chunk == null && !ended) {
      listener.pause();
      chunk = poll(1000);
    }
    return chunk;
  }

  private Inflow.@Nullable Chunk poll(long millis) throws IOException {
    Inflow.Chunk chunk = ended ? null : inflow.poll(millis);
    long dropped = inflow.takeDropped();
    if (dropped > 0) {
      listener.reject(
          Reject.unread(
              Reject.Reason.LOST,
              dropped + " datagrams came faster than they could be passed on, and were dropped",
              new SourceRecord(name, SourceRecord.BYTE, position, new byte[0])));
    }
    ended |= chunk != null && chunk.bytes().length == 0;
    return ended ? null : chunk;
  }

  @Override
  public void close() throws IOException {
    inflow.close();
    spool.close();
    Files.deleteIfExists(path);
  }
}
