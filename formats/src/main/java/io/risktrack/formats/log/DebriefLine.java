package io.risktrack.formats.log;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Numbers;
import io.risktrack.formats.text.TimeParser;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tokens of one line of a Debrief file, read from left to right. Throws {@link Malformed}. */
final class DebriefLine {
  private static final Pattern TOKEN = Pattern.compile("\"([^\"]*+)\"|(\\S++)");
  private static final Pattern DATE = Pattern.compile("(\\d\\d|\\d{4})(\\d\\d)(\\d\\d)");
  private static final Pattern TIME = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d*)?)");

  private final String text;
  private final Matcher tokens;
  private int end;

  DebriefLine(String text) {
    this.text = text;
    this.tokens = TOKEN.matcher(text);
  }

  String word(String what) {
    if (!tokens.find()) {
      throw new Malformed("the line ends before its " + what);
    }
    end = tokens.end();
    return tokens.group(1) != null ? tokens.group(1).strip() : tokens.group(2);
  }

  String rest() {
    return text.substring(end).strip().replaceFirst("^\"(.*)\"$", "$1");
  }

  long time() {
    Matcher date = DATE.matcher(padded(word("date")));
    Matcher time = TIME.matcher(padded(word("time")));
    if (!date.matches() || !time.matches()) {
      throw new Malformed("the line must begin with a date and time, as in: 100112 120800");
    }
    int year = TimeParser.fullYear(Integer.parseInt(date.group(1)));
    String iso =
        String.format(
            Locale.ROOT,
            "%04d-%s-%sT%s:%s:%s",
            year,
            date.group(2),
            date.group(3),
            time.group(1),
            time.group(2),
            time.group(3));
    return TimeParser.STANDARD.parse(iso.replaceFirst("\\.$", "") + "Z", Double.NaN, false);
  }

  /** Debrief itself takes a date or a time that has lost its leading zeros. */
  private static String padded(String word) {
    return "0".repeat(Math.max(0, 6 - (word + ".").indexOf('.'))) + word;
  }

  /** NaN for `NULL`. */
  double number(String what) {
    String word = word(what);
    double value = Numbers.plain(word);
    if (!Double.isFinite(value)
        && !word.equalsIgnoreCase("NULL")
        && !word.equalsIgnoreCase("NaN")) {
      throw new Malformed(
          "the " + what + " is " + Malformed.quote(word) + ", which is not a number");
    }
    return value;
  }

  /** Null for `NULL`. */
  Frame.@Nullable LatLon place() {
    double degrees = number("place");
    return Double.isNaN(degrees)
        ? null
        : new Frame.LatLon(
            angle(degrees, "latitude", "NS", 90),
            angle(number("longitude"), "longitude", "EW", 180));
  }

  private double angle(double degrees, String what, String hemispheres, double most) {
    double minutes = number(what);
    double seconds = number(what);
    String hemisphere = word(what).toUpperCase(Locale.ROOT);
    double angle = degrees + minutes / 60 + seconds / 3600;
    boolean valid =
        degrees >= 0
            && minutes >= 0
            && minutes <= 60
            && seconds >= 0
            && seconds <= 60
            && angle <= most;
    if (!valid || hemisphere.length() != 1 || !hemispheres.contains(hemisphere)) {
      throw new Malformed(
          "the "
              + what
              + " must be degrees, minutes, seconds and a hemisphere, as in: 50 46 12.5 "
              + hemispheres.charAt(0));
    }
    return hemispheres.startsWith(hemisphere) ? angle : -angle;
  }
}
