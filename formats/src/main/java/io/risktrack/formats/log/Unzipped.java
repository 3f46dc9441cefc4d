package io.risktrack.formats.log;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Reports a cut or corrupt gzip archive as damage, once all that came before it has been read. */
final class Unzipped extends FilterInputStream {
  private long count;

  Unzipped(InputStream zipped) {
    super(
        new FilterInputStream(zipped) {
          /** Without this, a pause in a pipe between two joined archives would pass for the end. */
          @Override
          public int available() {
            return 1;
          }
        });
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
      throw new LogFile.Damaged("the gzip archive is cut short or corrupt", count);
    }
  }
}
