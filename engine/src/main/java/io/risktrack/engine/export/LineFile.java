package io.risktrack.engine.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that is written a line at a time. Failures to write are unchecked. */
public final class LineFile implements Closeable {
  private final OutputStream out;

  public LineFile(Path file) throws IOException {
    out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
  }

  public void add(byte[] line) {
    try {
      out.write(line);
      out.write('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void add(String line) {
    add(line.getBytes(UTF_8));
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
