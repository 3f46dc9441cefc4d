package io.risktrack.formats.log;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes sentences for tests. */
final class Nmea {
  private Nmea() {}

  /** The text with its checksum, which leaves out the first character. */
  static String checked(String text) {
    return "%s*%02X".formatted(text, text.substring(1).chars().reduce(0, (a, b) -> a ^ b));
  }

  static String lines(String... sentences) {
    return Stream.of(sentences).map(text -> checked(text) + "\n").collect(Collectors.joining());
  }

  static String tag(long seconds) {
    return checked("\\s:shore,c:" + seconds) + "\\";
  }

  static String vdm(String payload) {
    return checked("!AIVDM,1,1,,A," + payload + ",0");
  }

  /** A position report at 12 knots on a course of 45 degrees. */
  static String position(int type, int mmsi, double lat, double lon, int second) {
    if (type == 27) {
      return payload(
          96,
          6,
          type,
          2,
          0,
          30,
          mmsi,
          6,
          0,
          18,
          Math.round(lon * 600),
          17,
          Math.round(lat * 600),
          6,
          12,
          9,
          45);
    }
    return payload(
        type == 19 ? 312 : 168,
        6,
        type,
        2,
        0,
        30,
        mmsi,
        type < 18 ? 12 : 8,
        0,
        10,
        120,
        1,
        0,
        28,
        Math.round(lon * 600_000),
        27,
        Math.round(lat * 600_000),
        12,
        450,
        9,
        511,
        6,
        second);
  }

  /** The fields come as pairs of a width in bits and a value. */
  static String payload(int length, long... fields) {
    StringBuilder bits = new StringBuilder();
    for (int i = 0; i < fields.length; i += 2) {
      for (long bit = fields[i] - 1; bit >= 0; bit--) {
        bits.append(fields[i + 1] >> bit & 1);
      }
    }
    bits.append("0".repeat(length - bits.length()));
    return IntStream.range(0, length / 6)
        .map(i -> Integer.parseInt(bits, 6 * i, 6 * i + 6, 2))
        .mapToObj(six -> Character.toString(six + (six < 40 ? 48 : 56)))
        .collect(Collectors.joining());
  }
}
