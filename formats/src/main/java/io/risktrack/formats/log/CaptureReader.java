package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Takes the UDP payloads out of a pcap or pcapng capture. */
final class CaptureReader {
  private static final String NEXT_GENERATION = "0a0d0d0a";
  private static final int LONGEST_PACKET = 1 << 20;
  private static final int UDP = 17;

  /** The bytes before the IP header, by link type: loopback, Ethernet, raw IP and Linux's two. */
  private static final Map<Integer, Integer> LINK_HEADERS =
      Map.of(0, 4, 1, 14, 101, 0, 228, 0, 113, 16, 276, 20);

  private final String file;
  private final PushbackInputStream in;
  private final AsterixReader asterix;
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private long offset;

  /** A pcapng interface, with the microseconds in a tick of its clock. */
  private record Link(int type, double tick) {}

  private CaptureReader(String file, InputStream in, AsterixReader asterix) {
    this.file = file;
    this.in = new PushbackInputStream(in);
    this.asterix = asterix;
  }

  /** The argument is a file's first four bytes, in hexadecimal. */
  static boolean isCapture(String magic) {
    return Set.of("a1b2c3d4", "d4c3b2a1", "a1b23c4d", "4d3cb2a1", NEXT_GENERATION).contains(magic);
  }

  static void read(LogFile log, AsterixReader asterix) throws IOException {
    boolean next = HexFormat.of().formatHex(log.head(4, null, false)).equals(NEXT_GENERATION);
    try (InputStream in = log.open()) {
      CaptureReader reader = new CaptureReader(log.name(), in, asterix);
      try {
        if (next) {
          reader.readBlocks();
        } else {
          reader.readPackets();
        }
      } catch (IndexOutOfBoundsException | Malformed e) {
        throw new LogFile.Damaged("the capture is corrupt", reader.offset);
      }
    }
  }

  private void readPackets() throws IOException {
    ByteBuffer header = take(24);
    order = header.get(0) == (byte) 0xa1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    int link = header.order(order).getShort(order == ByteOrder.BIG_ENDIAN ? 22 : 20);
    while (hasMore()) {
      ByteBuffer record = take(16);
      long start = offset;
      packet(
          take(record.getInt(8)),
          link,
          start,
          Integer.toUnsignedLong(record.getInt(0)) * Times.SECOND);
    }
  }

  private void readBlocks() throws IOException {
    List<Link> links = new ArrayList<>();
    while (hasMore()) {
      ByteBuffer header = take(12);
      if (header.getInt(0) == HexFormat.fromHexDigits(NEXT_GENERATION)) {
        order = header.get(8) == 0x1a ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        links.clear();
      }
      long start = offset;
      ByteBuffer body = take(header.order(order).getInt(4) - 12);
      if (header.getInt(0) == 1 && links.size() < 1024) {
        links.add(new Link(header.getShort(8), tick(body)));
      } else if (header.getInt(0) == 6) {
        Link link = links.get(header.getInt(8));
        long ticks = (long) body.getInt(0) << 32 | Integer.toUnsignedLong(body.getInt(4));
        packet(
            body.slice(16, body.getInt(8)),
            link.type,
            start + 16,
            Times.of((double) ticks, link.tick));
      }
    }
  }

  /** From an interface's option 9: a negative power of ten or, with the top bit, of two. */
  private static double tick(ByteBuffer body) {
    for (int at = 4;
        at + 8 < body.limit();
        at += 4 + (Short.toUnsignedInt(body.getShort(at + 2)) + 3) / 4 * 4) {
      if (body.getShort(at) == 9) {
        byte power = body.get(at + 4);
        return 1e6 * StrictMath.pow(power < 0 ? 2 : 10, -(power & 0x7F));
      }
    }
    return 1;
  }

  private void packet(ByteBuffer frame, int link, long start, long time) {
    Integer linkHeader = LINK_HEADERS.get(link);
    if (linkHeader == null) {
      throw new InputException(
          file
              + ": the capture's link type is "
              + link
              + ". Only Ethernet, loopback, raw IP and Linux cooked captures can be read");
    }
    int udp = udpHeader(frame.order(ByteOrder.BIG_ENDIAN), link, linkHeader);
    if (udp < 0 || udp + 8 > frame.limit()) {
      asterix.skipPacket();
      return;
    }
    int length =
        Math.max(
            0, Math.min(Short.toUnsignedInt(frame.getShort(udp + 4)), frame.limit() - udp) - 8);
    asterix.readDatagram(frame.slice(udp + 8, length), start + udp + 8, time);
  }

  /** Where the UDP header begins, or −1 for another protocol or a later fragment. */
  private static int udpHeader(ByteBuffer frame, int link, int linkHeader) {
    int ip = linkHeader;
    // Ethernet and the first cooked link end with the protocol, as each VLAN tag does.
    while ((link == 1 || link == 113)
        && ip < frame.limit()
        && (frame.getShort(ip - 2) == (short) 0x8100 || frame.getShort(ip - 2) == (short) 0x88a8)) {
      ip += 4;
    }
    if (ip + 20 > frame.limit()) {
      return -1;
    }
    return switch (frame.get(ip) >> 4) {
      case 4 ->
          frame.get(ip + 9) == UDP && (frame.getShort(ip + 6) & 0x1FFF) == 0
              ? ip + 4 * (frame.get(ip) & 0xF)
              : -1;
      case 6 -> frame.get(ip + 6) == UDP ? ip + 40 : -1;
      default -> -1;
    };
  }

  private boolean hasMore() throws IOException {
    int next = in.read();
    if (next >= 0) {
      in.unread(next);
    }
    return next >= 0;
  }

  private ByteBuffer take(int length) throws IOException {
    byte[] bytes = in.readNBytes(length < 0 || length > LONGEST_PACKET ? 0 : length);
    if (bytes.length != length) {
      throw new LogFile.Damaged("the capture is cut short or corrupt", offset);
    }
    offset += length;
    return ByteBuffer.wrap(bytes).order(order);
  }
}
