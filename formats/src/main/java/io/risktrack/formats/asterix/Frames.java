package io.risktrack.formats.asterix;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into frames, and finds its place again after a damaged length. */
public final class Frames {
  private static final int LONGEST = 1 << 16;

  private final InputStream in;
  private final Framing framing;

  /** What has been read and not yet handed on lies between the position and the limit. */
  private final ByteBuffer window = ByteBuffer.allocate(4 * LONGEST).limit(0);

  private long offset;

  /**
   * A frame or, if it is not sound, the bytes up to the next one. They are valid until the next
   * call.
   */
  public record Piece(ByteBuffer bytes, long offset, boolean isFrame) {}

  public Frames(InputStream in, Framing framing) {
    this.in = in;
    this.framing = framing;
  }

  /** Null at the end. It waits for no more than the frame, unless that is damaged. */
  public @Nullable Piece next() throws IOException {
    if (window.position() > LONGEST) {
      window.compact().flip();
    }
    int start = window.position();
    if (!fill(start + 1)) {
      return null;
    }
    int length = length(start);
    boolean isFrame = length > 0 && (framing != Framing.RAW || isLengthRight(start, length));
    if (!isFrame) {
      length = 1;
      while (length < LONGEST && fill(start + length + 1) && !isSoundAt(start + length)) {
        length++;
      }
    }
    window.position(start + length);
    offset += length;
    return new Piece(window.slice(start, length), offset - length, isFrame);
  }

  /** A raw block has nothing but its content and its neighbour to vouch for its length. */
  private boolean isLengthRight(int start, int length) throws IOException {
    ByteBuffer block = window.slice(start, length);
    if (Editions.anyFits(block)) {
      return true;
    }
    // A length that is too great swallows the blocks that follow.
    boolean swallows =
        IntStream.range(Block.HEADER, length)
            .anyMatch(
                at ->
                    Block.isRead(block.get(at))
                        && Block.length(block, at) > Block.HEADER + 8
                        && Editions.anyFits(block.slice(at, Block.length(block, at))));
    return !swallows
        && (!Block.isRead(block.get(0))
            || !fill(start + length + 1)
            || Block.isRead(window.get(start + length))
            || isChained(start + length));
  }

  /** Whether a block of any category lies here, with the end or a sound block after it. */
  private boolean isChained(int at) throws IOException {
    int length = at - window.position() < LONGEST / 2 ? length(at) : 0;
    return length > 0 && length < LONGEST / 2 && (!fill(at + length + 1) || isSoundAt(at + length));
  }

  private boolean isSoundAt(int at) throws IOException {
    return framing == Framing.RAW
        ? Block.isRead(window.get(at))
            && length(at) > 0
            && Editions.anyFits(window.slice(at, length(at)))
        : length(at) > 0;
  }

  private int length(int at) throws IOException {
    return fill(at + Block.HEADER) && fill(at + framing.claimed(window, at))
        ? framing.length(window, at)
        : 0;
  }

  /** Reads on until the window reaches this index, and says whether it does. */
  private boolean fill(int end) throws IOException {
    if (end > window.limit()) {
      window.limit(
          window.limit() + in.readNBytes(window.array(), window.limit(), end - window.limit()));
    }
    return end <= window.limit();
  }
}
