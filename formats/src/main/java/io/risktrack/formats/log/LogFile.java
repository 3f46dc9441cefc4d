package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Encodings;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A log that can be read more than once. Standard input and pipes are first copied to disk. */
final class LogFile implements AutoCloseable {
  private static final int GZIP = 0x1f8b;

  private final String name;
  private final Path path;
  private final boolean temporary;
  private final long size;
  private volatile long position;

  LogFile(String given) {
    name = given.equals("-") ? "stdin" : given;
    try {
      Path named = Path.of(given);
      if (Files.isDirectory(named)) {
        throw new InputException(given + ": this is a folder. Name the logs in it");
      }
      temporary = given.equals("-") || (Files.exists(named) && !Files.isRegularFile(named));
      path = temporary ? Files.createTempFile("risktrack-", ".log") : named;
      if (temporary) {
        path.toFile().deleteOnExit();
        try (InputStream in = given.equals("-") ? System.in : Files.newInputStream(named);
            OutputStream out = Files.newOutputStream(path)) {
          in.transferTo(out);
        }
      }
      size = Files.size(path);
    } catch (IOException e) {
      throw InputException.of(name, e);
    }
  }

  String name() {
    return name;
  }

  Path path() {
    return path;
  }

  long size() {
    return size;
  }

  /** How many of the file's bytes the latest reading has got through. */
  long position() {
    return position;
  }

  /** The content from its start, unzipped. */
  InputStream open() throws IOException {
    position = 0;
    InputStream counted =
        new FilterInputStream(Files.newInputStream(path)) {
          private long count;

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            int read = super.read(into, offset, length);
            count += Math.max(read, 0);
            position = count;
            return read;
          }
        };
    InputStream in = new BufferedInputStream(counted, 1 << 16);
    in.mark(2);
    boolean zipped = (in.read() << 8 | in.read()) == GZIP;
    in.reset();
    return zipped ? new BufferedInputStream(new Unzipped(in), 1 << 16) : in;
  }

  /** Up to this many bytes from the start, or as many as can be read. */
  byte[] head(int length, @Nullable Charset encoding, boolean asText) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try (InputStream in = asText ? Encodings.toUtf8(open(), encoding) : open()) {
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
    if (temporary) {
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

  /** Reports a cut or corrupt archive as damage, once all that came before it has been read. */
  private static final class Unzipped extends FilterInputStream {
    private long count;

    Unzipped(InputStream zipped) {
      super(zipped);
    }

    @Override
    public int available() {
      return 0;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        in = in instanceof GZIPInputStream ? in : new GZIPInputStream(in, 1 << 16);
        int read = in.read(into, offset, length);
        count += Math.max(read, 0);
        return read;
      } catch (ZipException | EOFException e) {
        throw new Damaged("the gzip archive is cut short or corrupt", count);
      }
    }
  }
}
