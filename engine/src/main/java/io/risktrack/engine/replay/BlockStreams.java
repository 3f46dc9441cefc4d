package io.risktrack.engine.replay;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Buffered streams for one thread. Java's own take a lock for every byte, which costs more than the
 * coding of a record.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized")
final class BlockStreams {
  private static final int BLOCK = 1 << 16;

  private BlockStreams() {}

  static DataOutputStream write(Path file) throws IOException {
    return new DataOutputStream(new Output(Files.newOutputStream(file)));
  }

  static DataInputStream read(Path file) throws IOException {
    return new DataInputStream(new Input(Files.newInputStream(file)));
  }

  private static final class Output extends BufferedOutputStream {
    Output(OutputStream out) {
      super(out, BLOCK);
    }

    @Override
    public void write(int next) throws IOException {
      if (count == buf.length) {
        flush();
      }
      buf[count++] = (byte) next;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (length > buf.length - count) {
        super.write(bytes, offset, length);
      } else {
        System.arraycopy(bytes, offset, buf, count, length);
        count += length;
      }
    }
  }

  private static final class Input extends BufferedInputStream {
    Input(InputStream in) {
      super(in, BLOCK);
    }

    @Override
    public int read() throws IOException {
      return pos < count ? buf[pos++] & 0xFF : super.read();
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (length > count - pos) {
        return super.read(bytes, offset, length);
      }
      System.arraycopy(buf, pos, bytes, offset, length);
      pos += length;
      return length;
    }
  }
}
