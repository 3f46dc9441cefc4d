package io.risktrack.formats.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.Times;
import java.util.HexFormat;
import java.util.List;

/** One NMEA 0183 sentence, whose checksum is right or absent. Throws {@link Malformed}. */
record Sentence(List<String> fields) {
  /** Reads from just after the `$`. */
  static Sentence of(String text) {
    int star = text.indexOf('*');
    String body = star < 0 ? text.strip() : text.substring(0, star);
    int sum = 0;
    for (byte b : body.getBytes(UTF_8)) {
      sum ^= b & 0xFF;
    }
    String expected = HexFormat.of().withUpperCase().toHexDigits((byte) sum);
    if (star >= 0 && !text.regionMatches(true, star + 1, expected, 0, 2)) {
      throw new Malformed("the checksum is wrong: the sentence's bytes give " + expected);
    }
    return new Sentence(List.of(body.split(",", -1)));
  }

  /** Such as `TTM`, whoever the talker. */
  String kind() {
    return fields.get(0).startsWith("P") ? "" : fields.get(0).substring(2);
  }

  /** Fields count from 1. One that is left off is empty. */
  String text(int field) {
    return field < fields.size() ? fields.get(field).strip() : "";
  }

  double number(int field, String what) {
    double value = Numbers.plain(text(field));
    if (!Double.isFinite(value)) {
      throw new Malformed(
          "the " + what + " is " + Malformed.quote(text(field)) + ", which is not a number");
    }
    return value;
  }

  /** A number that the next field makes negative with a W, or 0 if it is empty. */
  double eastward(int field, String what) {
    return text(field).isEmpty() ? 0 : number(field, what) * (text(field + 1).equals("W") ? -1 : 1);
  }

  /** Microseconds since midnight, from hhmmss.ss. */
  long timeOfDay(int field) {
    if (!text(field).matches("([01]\\d|2[0-3])[0-5]\\d([0-5]\\d|60)(\\.\\d*)?")) {
      throw new Malformed("the time " + Malformed.quote(text(field)) + " is not hhmmss.ss");
    }
    int minutes =
        Integer.parseInt(text(field), 0, 2, 10) * 60 + Integer.parseInt(text(field), 2, 4, 10);
    return minutes * 60L * Times.SECOND
        + Math.round(Numbers.plain(text(field).substring(4)) * Times.SECOND);
  }

  /** From four fields: ddmm.mmmm, N or S, dddmm.mmmm, E or W. */
  Frame.LatLon place(int field) {
    return new Frame.LatLon(
        angle(field, "latitude", "N", "S", 90), angle(field + 2, "longitude", "E", "W", 180));
  }

  private double angle(int field, String what, String positive, String negative, double most) {
    double value = number(field, what);
    double degrees = Math.floor(value / 100);
    double minutes = value - 100 * degrees;
    String side = text(field + 1);
    if (value < 0
        || minutes > 60
        || degrees + minutes / 60 > most
        || !(side.equals(positive) || side.equals(negative))) {
      throw new Malformed(
          "the " + what + " is not degrees and minutes with " + positive + " or " + negative);
    }
    return (side.equals(positive) ? 1 : -1) * (degrees + minutes / 60);
  }
}
