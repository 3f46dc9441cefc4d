package io.risktrack.formats.record;

import java.util.Arrays;

/**
 * A record as it came, and where from.
 *
 * @param name of the file or topic
 * @param partition of the topic; or {@link #LINE} or {@link #BYTE}, to say what a file's position
 *     is
 * @param text the record, cut to {@link #LONGEST} bytes
 */
public record SourceRecord(String name, int partition, long position, byte[] text) {
  public static final int LINE = -1;
  public static final int BYTE = -2;
  public static final int LONGEST = 4096;

  private static final byte[] NO_TEXT = {};

  public SourceRecord {
    int end = Math.min(text.length, LONGEST);
    while (end < text.length && end > LONGEST - 3 && (text[end] & 0xC0) == 0x80) {
      end--;
    }
    text = end == text.length ? text : Arrays.copyOf(text, end);
  }

  public SourceRecord withoutText() {
    return new SourceRecord(name, partition, position, NO_TEXT);
  }

  /** The place, as messages give it. Lines count from 1, and a stream has none. */
  public String where() {
    return switch (partition) {
      case LINE -> position == 0 ? name : name + ":" + position;
      case BYTE -> name + ", byte " + position;
      default -> name + ", partition " + partition + ", offset " + position;
    };
  }
}
