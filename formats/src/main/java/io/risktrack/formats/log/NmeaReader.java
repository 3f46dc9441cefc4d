package io.risktrack.formats.log;

import io.risktrack.formats.InputException;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Angles;
import io.risktrack.track.Track;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a marine radar's TTM sentences, with own ship's place, heading and time from the others.
 */
final class NmeaReader {
  static final Pattern SENTENCE = Pattern.compile("[$!][A-Z]{2}[A-Z0-9]{2,4},");

  private static final Pattern TAG_TIME = Pattern.compile("[\\\\,]c:(\\d{1,16})");
  private static final Map<String, Double> METRES = Map.of("N", 1852.0, "K", 1000.0, "S", 1609.344);

  private final LogFile file;
  private final ReadOptions options;
  private final TimeParser times;

  /** A moment near the present one, which gives times of day their date. */
  private long anchor = Track.NEVER;

  /** The start of the day that the user gave, for a log with no date of its own. */
  private long firstDay = Track.NEVER;

  /** Whether a sentence has given the date, which then counts for more than the logger's. */
  private boolean dated;

  private long fixTime = Track.NEVER;
  private long loggerTime = Track.NEVER;
  private Frame.@Nullable LatLon place;
  private double heading = Double.NaN;
  private double variation = Double.NaN;

  private NmeaReader(LogFile file, ReadOptions options) {
    this.file = file;
    this.options = options;
    this.times =
        options.times(
            file,
            date -> {
              throw new Malformed("the logger's date is ambiguous");
            });
  }

  static NmeaReader of(LogFile file, ReadOptions options) {
    // The first date may come only after the first targets, so look ahead for it.
    NmeaReader scout = new NmeaReader(file, options);
    TextLines.survey(
        file,
        options,
        false,
        line -> {
          LogSink nowhere = (row, source) -> {};
          nowhere.attempt(line.source(), () -> scout.line(line.text(), false));
          return scout.anchor == Track.NEVER;
        });
    NmeaReader reader = new NmeaReader(file, options);
    reader.anchor = scout.anchor;
    LocalDate date = options.date();
    reader.firstDay = date == null ? Track.NEVER : date.toEpochDay() * Times.DAY;
    if (file.isArriving()) {
      reader.requireDate();
    }
    return reader;
  }

  void read(LogSink sink) throws IOException {
    try (TextLines lines = new TextLines(file, options, false, sink)) {
      for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
        String text = line.text();
        sink.attempt(line.source(), () -> line(text, true));
      }
    }
  }

  private @Nullable Row line(String text, boolean targets) {
    Matcher start = SENTENCE.matcher(text);
    if (!start.find()) {
      if (text.strip().startsWith("#")) {
        return null;
      }
      throw new Malformed("the line holds no NMEA sentence");
    }
    Sentence sentence = Sentence.of(text.substring(start.start() + 1));
    stamp(text.substring(0, start.start()));
    switch (sentence.kind()) {
      case "TTM" -> {
        return targets ? target(sentence) : null;
      }
      case "RMC" -> recommendedMinimum(sentence);
      case "GGA" -> fix(sentence, 1, 2, !sentence.text(6).equals("0"));
      case "GLL" -> fix(sentence, 5, 1, !sentence.text(6).equals("V"));
      case "ZDA" -> date(sentence, sentence.text(2), sentence.text(3), sentence.text(4));
      case "HDT" ->
          heading = sentence.text(1).isEmpty() ? Double.NaN : sentence.number(1, "heading");
      case "HDG" -> {
        variation = sentence.text(4).isEmpty() ? variation : sentence.eastward(4, "variation");
        heading = sentence.number(1, "heading") + sentence.eastward(2, "deviation") + variation;
      }
      default -> {}
    }
    return null;
  }

  /** Takes the time that a logger put before the sentence, if it can be read. */
  private void stamp(String prefix) {
    Matcher tag = TAG_TIME.matcher(prefix);
    String text =
        tag.find()
            ? tag.group(1)
            : prefix.length() > 64 ? "" : prefix.replaceAll("^[\\s\\[]+|[\\s\\],;:>|-]+$", "");
    try {
      long time = text.isEmpty() ? Track.NEVER : times.parse(text, Double.NaN, false);
      // A count of lines or of seconds since power-on would pass for a day in 1970.
      loggerTime = time > 3650 * Times.DAY ? time : Track.NEVER;
      anchor = anchor == Track.NEVER || (loggerTime != Track.NEVER && !dated) ? loggerTime : anchor;
    } catch (Malformed e) {
      loggerTime = Track.NEVER;
    }
  }

  private void recommendedMinimum(Sentence sentence) {
    String date = sentence.text(9);
    if (date.length() == 6 && !sentence.text(2).equals("V")) {
      date(sentence, date.substring(0, 2), date.substring(2, 4), date.substring(4));
    }
    variation = sentence.text(10).isEmpty() ? variation : sentence.eastward(10, "variation");
    fix(sentence, 1, 3, !sentence.text(2).equals("V"));
  }

  private void date(Sentence sentence, String day, String month, String year) {
    try {
      LocalDate date =
          LocalDate.of(
              TimeParser.fullYear(Integer.parseInt(year)),
              Integer.parseInt(month),
              Integer.parseInt(day));
      anchor = Times.of(date.atStartOfDay(ZoneOffset.UTC).toInstant()) + sentence.timeOfDay(1);
      fixTime = anchor;
      dated = true;
    } catch (DateTimeException | NumberFormatException e) {
      throw new Malformed("the sentence's date is not a real one");
    }
  }

  private void fix(Sentence sentence, int timeField, int placeField, boolean valid) {
    if (valid && !sentence.text(placeField).isEmpty()) {
      Frame.LatLon here = sentence.place(placeField);
      if (!sentence.text(timeField).isEmpty()) {
        fixTime = moment(sentence.timeOfDay(timeField));
      }
      place = here;
    }
  }

  /** {@link Track#NEVER} if no date is known. */
  private long moment(long timeOfDay) {
    if (anchor != Track.NEVER) {
      anchor = Times.nearest(timeOfDay, anchor);
    } else if (firstDay != Track.NEVER) {
      anchor = firstDay + timeOfDay;
    } else if (file.isSocket()) {
      return Times.nearest(timeOfDay, file.arrival());
    }
    return anchor;
  }

  private void requireDate() {
    if (anchor == Track.NEVER && firstDay == Track.NEVER && !file.isSocket()) {
      throw new InputException(
          file.name()
              + ": no RMC or ZDA sentence gives the date. Give it with --date, as in --date"
              + " 2021-05-04");
    }
  }

  private @Nullable Row target(Sentence sentence) {
    if (sentence.text(12).equals("L")) {
      return null;
    }
    requireDate();
    Double unit = METRES.get(sentence.text(10));
    if (unit == null || sentence.text(1).isEmpty() || !sentence.text(4).matches("[TR]")) {
      throw new Malformed(
          "a TTM sentence needs a target number, T or R after its bearing, and a unit of N, K or"
              + " S");
    }
    double range = sentence.number(2, "distance") * unit;
    double bearing = sentence.number(3, "bearing") + (sentence.text(4).equals("R") ? heading : 0);
    if (Double.isNaN(bearing)) {
      throw new Malformed(
          "the bearing is relative, and no HDT, nor HDG with a variation, has given the heading");
    }
    long time =
        !sentence.text(14).isEmpty()
            ? moment(sentence.timeOfDay(14))
            : fixTime != Track.NEVER
                ? fixTime
                : loggerTime != Track.NEVER ? loggerTime : file.arrival();
    if (place == null || time == Track.NEVER) {
      throw new Malformed("no RMC, GGA or GLL sentence has yet given own ship's place and time");
    }
    return new Row()
        .time(time)
        .target(sentence.text(1))
        .sensor("radar")
        .put(Row.SENSOR_LAT, place.lat())
        .put(Row.SENSOR_LON, place.lon())
        .put(Row.BEARING, Angles.compass(bearing))
        .put(Row.RANGE, range);
  }
}
