package io.risktrack.formats.text;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a stream of UTF-8 into lines or JSON objects, in bounded memory. */
public final class RecordSplitter {
  /** The longest record, in bytes. A longer chunk is cut to one byte more than this. */
  public static final int LONGEST = 1 << 20;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private byte[] chunk = new byte[256];
  private int length;
  private long currentLine = 1;
  private long line;
  private int previous;

  public RecordSplitter(InputStream in) {
    this.in = in;
  }

  /** The line on which the last chunk began, counted from 1. */
  public long line() {
    return line;
  }

  /** Whether the last line had a line end. */
  public boolean wasEnded() {
    return previous == '\n' || previous == '\r';
  }

  /** The next line without its end, which may be LF, CR LF or CR. Null after the last. */
  public byte @Nullable [] nextLine() throws IOException {
    length = 0;
    line = currentLine;
    int next = read();
    if (next < 0) {
      return null;
    }
    for (; next >= 0 && next != '\n'; next = read()) {
      append(next);
    }
    return Arrays.copyOf(chunk, length);
  }

  /** The next value of a JSON array, or of a run of objects, however it is laid out. */
  public byte @Nullable [] nextValue() throws IOException {
    length = 0;
    int next = read();
    while (next >= 0 && (next <= ' ' || next == ',' || next == '[' || next == ']')) {
      next = read();
    }
    line = currentLine;
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (;
        next >= 0 && (depth > 0 || quoted || (next != ',' && next != ']' && next != '\n'));
        next = read()) {
      append(next);
      if (quoted) {
        quoted = next != '\n' && (escaped || next != '"');
        escaped = !escaped && next == '\\';
      } else if (next == '"') {
        quoted = true;
      } else if (next == '{') {
        depth++;
      } else if (next == '}' && --depth <= 0) {
        break;
      }
    }
    return length == 0 ? null : Arrays.copyOf(chunk, length);
  }

  private void append(int value) {
    if (length <= LONGEST) {
      if (length == chunk.length) {
        chunk = Arrays.copyOf(chunk, 2 * length);
      }
      chunk[length++] = (byte) value;
    }
  }

  /** The next byte, with every kind of line end as one LF. */
  private int read() throws IOException {
    while (true) {
      if (position == limit) {
        position = 0;
        limit = Math.max(0, in.read(buffer));
        if (limit == 0) {
          return -1;
        }
      }
      int next = buffer[position++] & 0xFF;
      boolean secondHalf = next == '\n' && previous == '\r';
      previous = next;
      if (next != '\n' && next != '\r') {
        return next;
      }
      if (!secondHalf) {
        currentLine++;
        return '\n';
      }
    }
  }
}
