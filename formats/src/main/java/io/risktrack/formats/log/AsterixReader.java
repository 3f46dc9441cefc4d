package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.formats.asterix.Block;
import io.risktrack.formats.asterix.Editions;
import io.risktrack.formats.asterix.Frames;
import io.risktrack.formats.asterix.Framing;
import io.risktrack.formats.asterix.Report;
import io.risktrack.formats.asterix.Surveillance;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads ASTERIX from a file, a connection or datagrams. */
final class AsterixReader implements Surveillance.Clock {
  /** Some gateways end each datagram with up to this many bytes of their own. */
  private static final int LONGEST_TRAILER = 16;

  private static final String NO_BLOCK = "this is no ASTERIX block, or it is cut short";

  private final LogFile file;
  private final @Nullable LocalDate date;
  private final LogSink sink;
  private final Editions editions = new Editions();
  private final Surveillance surveillance;
  private long anchor = Track.NEVER;
  private long seen = Track.NEVER;

  AsterixReader(LogFile file, ReadOptions options, LogSink sink) {
    this.file = file;
    this.date = options.date();
    this.sink = sink;
    boolean byCode =
        options
            .columns()
            .headingOf(Columns.TARGET)
            .equals(Optional.of(Columns.squeeze(Surveillance.MODE_3A)));
    surveillance = new Surveillance(options.sensorAltitude(), byCode, this);
  }

  void readRaw() throws IOException {
    Feed feed = file.feed();
    if (feed != null && feed.kind() == Feed.Kind.DATAGRAMS) {
      long offset = 0;
      for (byte[] datagram = feed.read(); datagram != null; datagram = feed.read()) {
        readDatagram(ByteBuffer.wrap(datagram), offset, file.arrival());
        offset += datagram.length;
      }
      return;
    }
    Framing framing =
        Framing.of(ByteBuffer.wrap(file.head(Format.HEAD, null, false))).orElse(Framing.RAW);
    try (InputStream in = file.open()) {
      Frames frames = new Frames(in, framing);
      for (Frames.Piece piece = frames.next(); piece != null; piece = frames.next()) {
        seen = file.arrival();
        if (piece.isFrame()) {
          readFrame(framing, piece.bytes(), piece.offset());
        } else {
          reject(NO_BLOCK, piece.bytes(), piece.offset());
        }
      }
    }
  }

  /**
   * Reads one datagram.
   *
   * @param offset of the buffer's first byte in the file
   * @param captured when the datagram was seen
   */
  void readDatagram(ByteBuffer datagram, long offset, long captured) {
    seen = captured;
    Framing framing = Framing.of(datagram).orElse(Framing.RAW);
    int at = 0;
    for (int length = framing.length(datagram, at);
        length > 0;
        length = framing.length(datagram, at)) {
      readFrame(framing, datagram.slice(at, length), offset + at);
      at += length;
    }
    int left = datagram.limit() - at;
    if (left > 0 && (at == 0 || left > LONGEST_TRAILER || Block.isRead(datagram.get(at)))) {
      reject(NO_BLOCK, datagram.slice(at, left), offset + at);
    } else if (left > 0) {
      sink.skip("trailers after the ASTERIX of a datagram");
    }
  }

  void skipPacket() {
    sink.skip("packets that are no whole UDP datagram");
  }

  private void readFrame(Framing framing, ByteBuffer frame, long offset) {
    ByteBuffer blocks = framing.blocks(frame);
    for (int at = 0; at < blocks.limit(); at += Block.length(blocks, at)) {
      int category = blocks.get(at) & 0xFF;
      if (Block.isRead(category)) {
        readBlock(blocks.slice(at, Block.length(blocks, at)), offset + framing.header() + at);
      } else {
        sink.skip("ASTERIX category %03d".formatted(category));
      }
    }
  }

  private void readBlock(ByteBuffer bytes, long offset) {
    Block block = editions.cut(bytes);
    for (Report report : block.reports()) {
      sink.attempt(
          source(
              bytes.slice(report.start(), report.end() - report.start()), offset + report.start()),
          () -> surveillance.read(block, report, sink::scanPeriod));
    }
    String damage = block.damage();
    if (damage != null && Block.isService(bytes.get(0))) {
      sink.skip("damaged service messages of ASTERIX");
    } else if (damage != null) {
      reject(damage, bytes.slice(block.end(), bytes.limit() - block.end()), offset + block.end());
    }
  }

  @Override
  public long seen() {
    return seen;
  }

  @Override
  public long dated(long timeOfDay) {
    if (date != null) {
      anchor =
          anchor == Track.NEVER
              ? date.toEpochDay() * Times.DAY + timeOfDay
              : Times.nearest(timeOfDay, anchor);
      return anchor;
    }
    if (seen == Track.NEVER) {
      throw new InputException(
          file.name()
              + ": raw ASTERIX has only times of day. Give the first one's date with --date, as in"
              + " --date 2021-05-04");
    }
    return Times.nearest(timeOfDay, seen);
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
