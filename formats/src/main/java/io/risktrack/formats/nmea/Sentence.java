package io.risktrack.formats.nmea;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.Times;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** One NMEA 0183 sentence, whose checksum is right or absent. Throws {@link Malformed}. */
public record Sentence(List<String> fields) {
  /** Where a sentence begins, in a line that may have a logger's words around it. */
  public static final Pattern START = Pattern.compile("[$!]([A-Z]{2}[A-Z0-9]{2,4}|[a-z]{5}),");

  /** The one bit in which a letter's two cases differ. */
  private static final int CASE = 0x20;

  /** Reads from just after the `$`. */
  static Sentence of(String text) {
    int star = text.indexOf('*');
    String body = star < 0 ? text.strip() : text.substring(0, star);
    String expected = checksum(body, 0);
    if (star >= 0
        && !text.regionMatches(true, star + 1, expected, 0, 2)
        && !(Character.isLowerCase(body.charAt(0))
            && text.regionMatches(true, star + 1, checksum(body, CASE), 0, 2))) {
      throw new Malformed("the checksum is wrong: the sentence's bytes give " + expected);
    }
    return new Sentence(List.of(body.split(",", -1)));
  }

  static String checksum(String body, int start) {
    int sum = start;
    for (byte b : body.getBytes(UTF_8)) {
      sum ^= b & 0xFF;
    }
    return HexFormat.of().withUpperCase().toHexDigits((byte) sum);
  }

  /** Such as `TTM`, whoever the talker; or all of a maker's own, such as `PGHP`. */
  String kind() {
    return text(0).startsWith("P") ? text(0) : text(0).substring(2);
  }

  /** A field in capitals. Fields count from 1, and one that is left off is empty. */
  String text(int field) {
    return verbatim(field).toUpperCase(Locale.ROOT);
  }

  String verbatim(int field) {
    return field < fields.size() ? fields.get(field).strip() : "";
  }

  /** NaN if the field is empty. */
  double optional(int field, String what) {
    return text(field).isEmpty() ? Double.NaN : number(field, what);
  }

  /** The metres in the unit that a field names: N, K or S. NaN for any other. */
  double mile(int field) {
    return switch (text(field)) {
      case "N" -> 1852;
      case "K" -> 1000;
      case "S" -> 1609.344;
      default -> Double.NaN;
    };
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
