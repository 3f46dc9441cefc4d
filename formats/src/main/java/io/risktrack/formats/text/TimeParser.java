package io.risktrack.formats.text;

import io.risktrack.formats.InputException;
import io.risktrack.track.Track;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the usual spellings of a time, and refuses to guess between two readings. */
public final class TimeParser {
  /** What a live record is read with. */
  public static final TimeParser STANDARD =
      new TimeParser(null, null, null, TimeParser::refuseToGuess, () -> Track.NEVER);

  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|(?<=\\d)[t_]|,?\\h+(?:at\\h)?)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?\\h*(?:([ap])\\.?m\\.?)?\\h*(z|utc|gmt)?\\h*([-+]\\d\\d(?::?\\d\\d)?)?(?:\\h*utc)?$");
  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)[t"
              + " _-]?(\\d\\d)(\\d\\d)(\\d\\d(?:\\.\\d+)?(?:z|[-+][\\d:]+)?)");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/. ](\\d\\d?|[a-z]{3,9})[-/. ](\\d\\d?)");
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(\\d\\d?|[a-z]{3,9})(?:st|nd|rd|th)?([-/. ]) ?(\\d\\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,"
              + " ]+(\\d{4}|\\d\\d)");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +");
  private static final long SPREADSHEET_EPOCH = 25_569;

  /** With a date given, a number up to this counts from that day's start and not from 1970. */
  private static final long LONGEST_LOG = 366 * Times.DAY;

  /** A local time that happens twice is the one that is this near to the time before it. */
  private static final long NEAR = 25 * 60 * Times.SECOND;

  /** The last local time that was read. It is kept only if a zone was given. */
  private long previous = Track.NEVER;

  private final ZoneId zone;
  private final boolean hasZone;
  private final @Nullable LocalDate day;
  private final @Nullable String format;
  private final @Nullable DateTimeFormatter pattern;
  private final Predicate<String> dayFirst;
  private final LongSupplier arrival;

  /**
   * Makes a parser.
   *
   * @param zone of times that name none; null if unsaid, which means UTC
   * @param day of times that have no date
   * @param format `dmy`, `mdy`, `excel` or a {@link DateTimeFormatter} pattern
   * @param dayFirst is asked about a date such as 03/04/2021, and may throw
   * @param arrival see {@link #arrival}
   */
  public TimeParser(
      @Nullable ZoneId zone,
      @Nullable LocalDate day,
      @Nullable String format,
      Predicate<String> dayFirst,
      LongSupplier arrival) {
    this.arrival = arrival;
    this.zone = zone == null ? ZoneOffset.UTC : zone;
    this.hasZone = zone != null;
    this.day = day;
    this.format = format;
    this.dayFirst =
        "dmy".equals(format) || "mdy".equals(format) ? date -> "dmy".equals(format) : dayFirst;
    try {
      this.pattern =
          format == null || Set.of("dmy", "mdy", "excel").contains(format)
              ? null
              : new DateTimeFormatterBuilder()
                  .parseCaseInsensitive()
                  .appendPattern(format)
                  .optionalStart()
                  .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
                  .optionalEnd()
                  .parseDefaulting(ChronoField.ERA, 1)
                  .toFormatter(Locale.ENGLISH)
                  .withResolverStyle(ResolverStyle.STRICT);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          "--time-format: "
              + e.getMessage()
              + ". Give dmy, mdy, excel or a pattern such as 'dd/MM/yyyy HH:mm:ss'");
    }
  }

  public boolean hasZone() {
    return hasZone;
  }

  /** When the present record came in on a socket. Otherwise {@link Track#NEVER}. */
  public long arrival() {
    return arrival.getAsLong();
  }

  private static boolean refuseToGuess(String date) {
    throw new Malformed(
        Malformed.quote(date)
            + " may have its day or its month first: write it as in 2021-04-03T12:00:00Z");
  }

  /** Which of the first two numbers of a date must be the day: 1, 2, or 0 if it may be either. */
  public static int dayPosition(String text) {
    Matcher date = YEAR_LAST.matcher(text);
    if (!date.lookingAt()) {
      return 0;
    }
    boolean first = Numbers.plain(date.group(1)) > 12;
    return first == (Numbers.plain(date.group(3)) > 12) ? 0 : first ? 1 : 2;
  }

  /** A time that is a number, in units of this many microseconds, or NaN if none was named. */
  public long parse(double number, double unit) {
    if ("excel".equals(format)) {
      // A spreadsheet's day numbers are good to about a microsecond, and mean milliseconds at best.
      long millis = Times.of(number - SPREADSHEET_EPOCH, Times.DAY / 1000.0);
      return inZone(LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC));
    }
    long time = Double.isNaN(unit) ? Times.ofEpoch(number) : Times.of(number, unit);
    if (day == null || time > LONGEST_LOG) {
      return time;
    }
    if (Double.isNaN(unit) && time > Times.DAY) {
      throw new Malformed(
          "the time "
              + number
              + " may be hhmmss, or seconds since --date began. Say which with"
              + " --time-format HHmmss or --unit time=s");
    }
    return inZone(day.atStartOfDay()) + time;
  }

  public long parse(String text, double unit, boolean decimalComma) {
    try {
      if (pattern != null) {
        return byPattern(pattern.parse(text));
      }
      if (isPlainIso(text)) {
        return plainIso(text);
      }
      double number = Numbers.parse(text, decimalComma);
      boolean compact = number >= 1.9e13 && number < 2.1e13 && Double.isNaN(unit);
      return Double.isNaN(number) || compact ? spelled(text) : parse(number, unit);
    } catch (DateTimeException e) {
      throw new Malformed(
          Malformed.quote(text)
              + (pattern == null ? " is not a real date and time" : " does not fit --time-format"));
    }
  }

  private long byPattern(TemporalAccessor parsed) {
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    if (time == null && parsed.isSupported(ChronoField.MINUTE_OF_HOUR)) {
      throw new Malformed("--time-format gives no hour of the day: write HH for 0 to 23");
    }
    return resolve(
        date, time == null ? LocalTime.MIDNIGHT : time, parsed.query(TemporalQueries.zone()));
  }

  /** 2021-05-04T07:54:51.623Z, with up to six decimals: nearly every live record. */
  private static boolean isPlainIso(String text) {
    String shape = "0000-00-00T00:00:00.000000";
    int end = text.length() - 1;
    if (end < 19 || end > shape.length() || text.charAt(end) != 'Z') {
      return false;
    }
    for (int i = 0; i < end; i++) {
      char c = text.charAt(i);
      if (shape.charAt(i) == '0' ? c < '0' || c > '9' : c != shape.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private static long plainIso(String text) {
    long micros = 0;
    for (int i = 20; i < 26; i++) {
      micros = 10 * micros + (i < text.length() - 1 ? text.charAt(i) - '0' : 0);
    }
    long day =
        LocalDate.of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10)).toEpochDay();
    long second =
        LocalTime.of(digits(text, 11, 13), digits(text, 14, 16), digits(text, 17, 19))
            .toSecondOfDay();
    return day * Times.DAY + second * Times.SECOND + micros;
  }

  /** The callers have checked each digit, which {@link Integer#parseInt} would do again, slowly. */
  private static int digits(String text, int from, int to) {
    int number = 0;
    for (int i = from; i < to; i++) {
      number = 10 * number + text.charAt(i) - '0';
    }
    return number;
  }

  private long spelled(String original) {
    String text = original.length() > 64 ? "?" : original.toLowerCase(Locale.ROOT);
    Matcher compact = COMPACT.matcher(text);
    text = compact.matches() ? compact.replaceFirst("$1-$2-$3 $4:$5:$6") : text;
    Matcher clock = CLOCK.matcher(text);
    if (!clock.find()) {
      return resolve(date(text, original), LocalTime.MIDNIGHT, null);
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null && hour <= 12) {
      hour = hour % 12 + (clock.group(5).equals("p") ? 12 : 0);
    }
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    int nanos = clock.group(4) == null ? 0 : digits(clock.group(4) + "000000000", 0, 9);
    ZoneId named =
        clock.group(7) != null
            ? ZoneOffset.of(clock.group(7))
            : clock.group(6) != null ? ZoneOffset.UTC : null;
    LocalDate date = clock.start() == 0 ? null : date(text.substring(0, clock.start()), original);
    return resolve(
        date, LocalTime.of(hour, Integer.parseInt(clock.group(2)), second, nanos), named);
  }

  private LocalDate date(String text, String original) {
    Matcher parts =
        YEAR_FIRST.matcher(text.replaceFirst("^((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)$", "$1-$2-$3"));
    if (parts.matches()) {
      return LocalDate.of(
          Integer.parseInt(parts.group(1)),
          month(parts.group(2)),
          Integer.parseInt(parts.group(3)));
    }
    parts = YEAR_LAST.matcher(WEEKDAY.matcher(text).replaceFirst(""));
    if (!parts.matches()) {
      throw new Malformed(
          Malformed.quote(original)
              + " is not a time. Write it as in 2021-05-04T07:54:51Z or as epoch seconds, or give"
              + " --time-format");
    }
    if (format == null && text.matches("\\d\\d-\\d\\d-\\d\\d")) {
      throw new Malformed(
          Malformed.quote(original)
              + " may have its year first or last. Give --time-format, such as dmy or 'yy-MM-dd"
              + " HH:mm:ss'");
    }
    double first = Numbers.plain(parts.group(1));
    double second = Numbers.plain(parts.group(3));
    boolean leadingDay =
        Double.isNaN(second)
            || (!Double.isNaN(first) && (parts.group(2).equals(".") || dayFirst.test(original)));
    int year = Integer.parseInt(parts.group(4));
    return LocalDate.of(
        fullYear(year),
        month(parts.group(leadingDay ? 3 : 1)),
        (int) (leadingDay ? first : second));
  }

  /** Two digits mean 1970 to 2069. */
  public static int fullYear(int year) {
    return year >= 100 ? year : year + (year >= 70 ? 1900 : 2000);
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    int index = MONTHS.indexOf(text.substring(0, 3));
    return index % 3 == 0 ? index / 3 + 1 : 0;
  }

  private long resolve(@Nullable LocalDate date, LocalTime time, @Nullable ZoneId named) {
    LocalDate known = date == null ? day : date;
    if (known == null && arrival() != Track.NEVER) {
      LocalDate today = LocalDate.ofInstant(Instant.EPOCH.plus(arrival(), ChronoUnit.MICROS), zone);
      return Times.nearest(Math.floorMod(resolve(today, time, named), Times.DAY), arrival());
    }
    if (known == null) {
      throw new Malformed("the time " + time + " has no date. For a log, give it with --date");
    }
    return named == null
        ? inZone(known.atTime(time))
        : Times.of(known.atTime(time).atZone(named).toInstant());
  }

  private long inZone(LocalDateTime local) {
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(local);
    for (ZoneOffset offset : offsets) {
      long time = Times.of(local.toInstant(offset));
      if (offsets.size() == 1 || (previous != Track.NEVER && Math.abs(time - previous) < NEAR)) {
        if (hasZone) {
          previous = time;
        }
        return time;
      }
    }
    throw new Malformed(
        "%s %s in %s, where the clocks change. Write its offset after it, as in 02:30+01:00"
            .formatted(
                local,
                offsets.isEmpty()
                    ? "never happens"
                    : "is far from the row before, and happens twice",
                zone));
  }
}
