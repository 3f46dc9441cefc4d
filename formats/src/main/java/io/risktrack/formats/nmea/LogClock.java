package io.risktrack.formats.nmea;

import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The time at a line of a log, from its sentences and its logger's stamps. An unknown time is
 * {@link Track#NEVER}.
 */
final class LogClock {
  /** GPS counts weeks in ten bits, so an old receiver falls back by this much. */
  private static final long ROLLOVER = 1024 * 7 * Times.DAY;

  private final long firstDay;
  private final LongSupplier arrival;

  /** A moment near the present one, which gives times of day their date. */
  private long anchor = Track.NEVER;

  /** The latest date that anything has given, against which a rollover shows. */
  private long newest;

  /** Whether a sentence has given the date, which then counts for more than the logger's. */
  private boolean dated;

  private boolean rolledOver;
  private long told = Track.NEVER;
  private long stampWhenTold = Track.NEVER;
  private long stamp = Track.NEVER;

  /**
   * Starts a log.
   *
   * @param date that the user gave, for a log with none of its own
   * @param arrival when the line came in on a socket
   */
  LogClock(@Nullable LocalDate date, LongSupplier arrival) {
    this.firstDay = date == null ? Track.NEVER : date.toEpochDay() * Times.DAY;
    this.arrival = arrival;
    this.newest = firstDay;
  }

  /** Starts from the first time that a look ahead found, and the latest date. */
  void startAt(long first, LogClock scout) {
    newest = Math.max(newest, scout.newest);
    anchor = first == Track.NEVER ? first : unrolled(first);
  }

  void stamp(long time) {
    stamp = time;
    newest = Math.max(newest, time);
    anchor = anchor == Track.NEVER || (time != Track.NEVER && !dated) ? time : anchor;
  }

  long stamp() {
    return stamp;
  }

  long arrival() {
    return arrival.getAsLong();
  }

  long anchor() {
    return anchor;
  }

  long firstDay() {
    return firstDay;
  }

  /** Whether a GPS has given a time. */
  boolean wasTold() {
    return told != Track.NEVER;
  }

  boolean hasRolledOver() {
    return rolledOver;
  }

  boolean knowsDate() {
    return anchor != Track.NEVER || firstDay != Track.NEVER || arrival() != Track.NEVER;
  }

  /** Takes a sentence's date. */
  void date(String day, String month, String year, long timeOfDay) {
    try {
      LocalDate date =
          LocalDate.of(
              TimeParser.fullYear(Integer.parseInt(year)),
              Integer.parseInt(month),
              Integer.parseInt(day));
      anchor = unrolled(Times.of(date.atStartOfDay(ZoneOffset.UTC).toInstant()) + timeOfDay);
    } catch (DateTimeException | NumberFormatException e) {
      throw new Malformed("the sentence's date is not a real one");
    }
    newest = Math.max(newest, anchor);
    dated = true;
    tell(timeOfDay);
  }

  private long unrolled(long time) {
    long reference = Math.max(newest, arrival());
    long turns = reference == Track.NEVER ? 0 : Math.round((double) (reference - time) / ROLLOVER);
    if (turns > 0 && Math.abs(reference - time - turns * ROLLOVER) < 30 * Times.DAY) {
      rolledOver = true;
      return time + turns * ROLLOVER;
    }
    return time;
  }

  /** Takes a time of day from the GPS as the present. */
  long tell(long timeOfDay) {
    told = moment(timeOfDay);
    stampWhenTold = stamp;
    return told;
  }

  /** Gives a time of day its date. */
  long moment(long timeOfDay) {
    if (anchor != Track.NEVER) {
      anchor = Times.nearest(timeOfDay, anchor);
    } else if (firstDay != Track.NEVER) {
      anchor = firstDay + timeOfDay;
    } else if (arrival() != Track.NEVER) {
      return Times.nearest(timeOfDay, arrival());
    }
    return anchor;
  }

  /**
   * The GPS's last time, moved on by what the logger has counted since; or else the logger's own.
   */
  long now() {
    if (told == Track.NEVER) {
      return stamp != Track.NEVER ? stamp : arrival();
    }
    return stamp != Track.NEVER && stampWhenTold != Track.NEVER
        ? told + stamp - stampWhenTold
        : told;
  }
}
