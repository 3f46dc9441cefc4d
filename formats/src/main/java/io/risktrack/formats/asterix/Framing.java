package io.risktrack.formats.asterix;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;

/** What recorders and gateways put around data blocks. */
public enum Framing {
  /** A length, six bytes of board, line, day and time, the blocks, and four bytes of A5. */
  FINAL(8, 4),
  /** A length and four bytes of time. */
  ORADIS(6, 0),
  /** Nothing: each block is a frame. */
  RAW(0, 0);

  private static final int PADDING = 0xA5A5A5A5;

  private final int header;
  private final int trailer;

  Framing(int header, int trailer) {
    this.header = header;
    this.trailer = trailer;
  }

  /** The framing of the bytes that a file or a datagram begins with, if they look like ASTERIX. */
  public static Optional<Framing> of(ByteBuffer bytes) {
    return Stream.of(values()).filter(framing -> framing.begins(bytes)).findFirst();
  }

  private boolean begins(ByteBuffer bytes) {
    if (this != RAW) {
      return length(bytes, 0) > 0;
    }
    int at = 0;
    while (bytes.limit() - at >= Block.HEADER
        && !Block.isRead(bytes.get(at))
        && Block.length(bytes, at) > Block.HEADER) {
      at += Block.length(bytes, at);
    }
    return at == bytes.limit()
        ? at > 0
        : bytes.limit() - at >= Block.HEADER
            && Block.isRead(bytes.get(at))
            && claimed(bytes, at) > Block.HEADER;
  }

  /**
   * The length that the frame at this index claims, which takes {@link Block#HEADER} bytes to tell.
   */
  int claimed(ByteBuffer bytes, int at) {
    return Short.toUnsignedInt(bytes.getShort(this == RAW ? at + 1 : at));
  }

  /** The length of the frame at this index, or 0 unless it is all there and blocks fill it. */
  public int length(ByteBuffer bytes, int at) {
    int length = bytes.limit() - at < Block.HEADER ? 0 : claimed(bytes, at);
    if (length < header + trailer + Block.HEADER
        || length > bytes.limit() - at
        || (trailer > 0 && bytes.getInt(at + length - trailer) != PADDING)) {
      return 0;
    }
    ByteBuffer blocks = blocks(bytes.slice(at, length));
    int end = 0;
    while (Block.length(blocks, end) > 0) {
      end += Block.length(blocks, end);
    }
    return end == blocks.limit() ? length : 0;
  }

  public int header() {
    return header;
  }

  public ByteBuffer blocks(ByteBuffer frame) {
    return frame.slice(header, frame.limit() - header - trailer);
  }
}
