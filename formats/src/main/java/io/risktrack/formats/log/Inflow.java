package io.risktrack.formats.log;

import io.risktrack.formats.text.Chunks;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Instant;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Receives from a pipe or a socket on a thread of its own, so that its reader can time out. */
final class Inflow implements Closeable {
  /** What one receipt gave, and when. An empty one marks the end. */
  record Chunk(byte[] bytes, long arrival) {}

  private static final Chunk END = new Chunk(new byte[0], Track.NEVER);

  private final BlockingQueue<Chunk> queue;
  private final Thread thread;
  private final AtomicLong dropped = new AtomicLong();
  private volatile @Nullable IOException failure;

  /**
   * A sender of datagrams cannot be made to wait, so more of them are kept, and the rest counted.
   */
  Inflow(Chunks receiver, boolean datagrams) {
    queue = new ArrayBlockingQueue<>(datagrams ? 1 << 15 : 1 << 6);
    thread = new Thread(() -> pump(receiver, datagrams), "inflow");
    thread.setDaemon(true);
    thread.start();
  }

  private void pump(Chunks receiver, boolean datagrams) {
    try {
      try {
        for (byte[] bytes = receiver.next(); bytes != null; bytes = receiver.next()) {
          if (bytes.length == 0) {
            continue;
          }
          Chunk chunk = new Chunk(bytes, Times.of(Instant.now()));
          if (!datagrams) {
            queue.put(chunk);
          } else if (!queue.offer(chunk)) {
            dropped.incrementAndGet();
          }
        }
      } catch (IOException e) {
        failure = e;
      }
      queue.put(END);
    } catch (InterruptedException closed) {
      // Nobody is reading any more.
    }
  }

  /** Null if nothing came in this time. */
  @Nullable Chunk poll(long millis) throws IOException {
    try {
      Chunk chunk = queue.poll(millis, TimeUnit.MILLISECONDS);
      IOException cause = failure;
      if (chunk != null && chunk.bytes.length == 0 && cause != null) {
        throw cause;
      }
      return chunk;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  /** How many datagrams have found the queue full since this was last asked. */
  long takeDropped() {
    return dropped.getAndSet(0);
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
