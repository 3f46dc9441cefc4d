package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads ASTERIX data blocks, and takes the radar reports of category 048 from them. */
final class AsterixReader {
  private static final int CATEGORY = 48;
  private static final int HEADER = 3;

  private final LogFile file;
  private final @Nullable LocalDate date;
  private final LogSink sink;
  private long anchor = Track.NEVER;

  AsterixReader(LogFile file, @Nullable LocalDate date, LogSink sink) {
    this.file = file;
    this.date = date;
    this.sink = sink;
  }

  /** Whether the bytes begin as a run of blocks does, with one of category 048 among them. */
  static boolean startsWithBlocks(byte[] bytes) {
    ByteBuffer blocks = ByteBuffer.wrap(bytes);
    for (int at = 0, length = HEADER + 1;
        at + HEADER <= bytes.length && length > HEADER;
        at += length) {
      length = Short.toUnsignedInt(blocks.getShort(at + 1));
      if (bytes[at] == CATEGORY && length > HEADER) {
        return true;
      }
    }
    return false;
  }

  void readRaw() throws IOException {
    long offset = 0;
    Feed feed = file.feed();
    if (feed != null && feed.kind() == Feed.Kind.DATAGRAMS) {
      for (byte[] datagram = feed.read(); datagram != null; datagram = feed.read()) {
        read(ByteBuffer.wrap(datagram), offset, file.arrival());
        offset += datagram.length;
      }
      return;
    }
    try (InputStream in = file.open()) {
      for (byte[] header = in.readNBytes(HEADER);
          header.length > 0;
          header = in.readNBytes(HEADER)) {
        int length =
            header.length < HEADER ? 0 : Short.toUnsignedInt(ByteBuffer.wrap(header).getShort(1));
        if (length < HEADER) {
          throw new LogFile.Damaged("an ASTERIX block has an impossible length", offset);
        }
        ByteBuffer block =
            ByteBuffer.allocate(length).put(header).put(in.readNBytes(length - HEADER));
        read(block.flip(), offset, file.arrival());
        offset += length;
      }
    }
  }

  /**
   * Reads the blocks of one datagram.
   *
   * @param offset of the buffer's first byte in the file
   * @param captured when the datagram was seen, or {@link Track#NEVER}
   */
  void read(ByteBuffer blocks, long offset, long captured) {
    for (int at = 0; at < blocks.limit(); ) {
      int length = blocks.limit() - at < HEADER ? 0 : Short.toUnsignedInt(blocks.getShort(at + 1));
      if (length < HEADER || length > blocks.limit() - at) {
        reject(
            "this is no ASTERIX block, or it is cut short",
            blocks.slice(at, blocks.limit() - at),
            offset + at);
        return;
      }
      if (blocks.get(at) == CATEGORY) {
        readReports(blocks.slice(at + HEADER, length - HEADER), offset + at + HEADER, captured);
      } else {
        sink.skip();
      }
      at += length;
    }
  }

  /** Something in a capture that is no ASTERIX. */
  void skip() {
    sink.skip();
  }

  private void readReports(ByteBuffer block, long offset, long captured) {
    while (block.hasRemaining()) {
      int start = block.position();
      Report048 report;
      try {
        report = new Report048(block);
      } catch (Malformed e) {
        reject(e.why(), block.slice(start, block.limit() - start), offset + start);
        return;
      }
      SourceRecord source = source(block.slice(start, block.position() - start), offset + start);
      sink.attempt(
          source, () -> report.row(timeOfDay -> dated(timeOfDay, captured), file.arrival()));
    }
  }

  private long dated(long timeOfDay, long captured) {
    if (date != null) {
      anchor =
          anchor == Track.NEVER
              ? date.toEpochDay() * Times.DAY + timeOfDay
              : Times.nearest(timeOfDay, anchor);
      return anchor;
    }
    if (captured == Track.NEVER) {
      throw new InputException(
          file.name()
              + ": raw ASTERIX has only times of day. Give the first one's date with --date, as in"
              + " --date 2021-05-04");
    }
    return Times.nearest(timeOfDay, captured);
  }

  private void reject(String why, ByteBuffer bytes, long offset) {
    sink.reject(Reject.unread(Reject.Reason.MALFORMED, why, source(bytes, offset)));
  }

  private SourceRecord source(ByteBuffer bytes, long offset) {
    byte[] shown = new byte[Math.min(bytes.remaining(), SourceRecord.LONGEST / 2)];
    bytes.get(shown);
    return new SourceRecord(
        file.name(), SourceRecord.BYTE, offset, HexFormat.of().formatHex(shown).getBytes(UTF_8));
  }
}
