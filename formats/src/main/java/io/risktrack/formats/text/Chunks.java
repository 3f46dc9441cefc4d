package io.risktrack.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that come in pieces. */
@FunctionalInterface
public interface Chunks {
  /** Blocks until there is another piece. Null at the end. */
  byte @Nullable [] next() throws IOException;

  /** The bytes of a stream, as soon as it has any. */
  static Chunks of(InputStream in) {
    byte[] buffer = new byte[1 << 16];
    return () -> {
      int count = in.read(buffer);
      return count < 0 ? null : Arrays.copyOf(buffer, count);
    };
  }

  /** A stream that never waits for a piece while it has some of the last one left. */
  static InputStream stream(Chunks chunks) {
    return new InputStream() {
      private ByteBuffer ready = ByteBuffer.allocate(0);

      @Override
      public int read() throws IOException {
        return isReady() ? ready.get() & 0xFF : -1;
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        if (length > 0 && !isReady()) {
          return -1;
        }
        int count = Math.min(length, ready.remaining());
        ready.get(into, offset, count);
        return count;
      }

      private boolean isReady() throws IOException {
        while (!ready.hasRemaining()) {
          byte[] bytes = chunks.next();
          if (bytes == null) {
            return false;
          }
          ready = ByteBuffer.wrap(bytes);
        }
        return true;
      }
    };
  }
}
