package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the time that a logger or a receiving network put beside a sentence. */
final class Stamps {
  private static final Pattern TAG_BLOCK =
      Pattern.compile("\\\\([^\\\\*]*+)(?:\\*(\\p{XDigit}{2}))?(?=\\\\)");
  private static final Pattern TAG_TIME =
      Pattern.compile("(?i)(?:^|,)c:(\\d{1,16}(?:\\.\\d{1,9})?)");
  private static final Pattern TAG_SOURCE = Pattern.compile("(?i)[\\\\,]s:([^,*\\\\]{1,64})");
  private static final Pattern PADDING = Pattern.compile("^[\\s\\[(\",;]+|[\\s\\])\",;:>|-]+$");
  private static final Pattern SEPARATOR = Pattern.compile("[,;|\\t]");
  private static final Pattern TIME_OF_DAY = Pattern.compile("\\d?\\d:\\d\\d:\\d\\d([.,]\\d+)?");
  private static final Pattern LIKE_A_TIME =
      Pattern.compile("\\d{9}|\\d:\\d\\d:\\d|\\d{8}[T _-]\\d{6}");
  private static final int LONGEST = 160;

  /** A count of lines or of seconds since power-on would pass for a day in 1970. */
  private static final long EARLIEST = 3650 * Times.DAY;

  private final TimeParser times;
  private long last = Track.NEVER;
  private @Nullable String unread;

  Stamps(TimeParser times) {
    this.times = times;
  }

  /**
   * From the text before the sentence, or else that after its checksum. {@link Track#NEVER} if
   * neither has one.
   */
  long of(String before, String after) {
    for (Matcher block = TAG_BLOCK.matcher(before); block.find(); ) {
      Matcher tag = TAG_TIME.matcher(block.group(1));
      if (tag.find()
          && (block.group(2) == null
              || block.group(2).equalsIgnoreCase(Sentence.checksum(block.group(1), 0)))) {
        return parse(tag.group(1));
      }
    }
    long time = among(before.contains("\\") ? before.substring(0, before.indexOf('\\')) : before);
    return time != Track.NEVER ? time : among(after);
  }

  /** The receiver that a tag block names, or nothing. */
  static String receiver(String before) {
    Matcher source = TAG_SOURCE.matcher(before);
    return source.find() ? source.group(1) : "";
  }

  /** Why the first stamp that looked like a time could not be read, if there was one. */
  @Nullable String unread() {
    return unread;
  }

  /** All of the text as a time, or else the last of its fields that is one. */
  private long among(String text) {
    if (text.isEmpty() || text.length() > LONGEST) {
      return Track.NEVER;
    }
    long time = parse(PADDING.matcher(text).replaceAll(""));
    String[] fields = SEPARATOR.split(text, -1);
    for (int i = fields.length - 1; i >= 0 && time == Track.NEVER && fields.length > 1; i--) {
      String field = PADDING.matcher(fields[i]).replaceAll("");
      if (i > 0 && TIME_OF_DAY.matcher(field).matches()) {
        time = parse(fields[i - 1].strip() + " " + field);
      }
      // Nine digits are a station's MMSI far more often than a moment before September 2001.
      time =
          time == Track.NEVER && field.length() != 9 && LIKE_A_TIME.matcher(field).find()
              ? parse(field)
              : time;
    }
    return time;
  }

  private long parse(String text) {
    try {
      long time = text.isEmpty() ? Track.NEVER : times.parse(text, Double.NaN, false);
      if (time < EARLIEST) {
        return Track.NEVER;
      }
      last =
          last != Track.NEVER && TIME_OF_DAY.matcher(text).matches()
              ? Times.nearest(Math.floorMod(time, Times.DAY), last)
              : time;
      return last;
    } catch (Malformed e) {
      unread = unread == null && LIKE_A_TIME.matcher(text).find() ? e.why() : unread;
      return Track.NEVER;
    }
  }
}
