package io.risktrack.formats.log;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Map;
import java.util.Optional;

/**
 * Moves the rows of a table that has only times of day on to the next day when they pass midnight.
 * It follows each target apart, so the rows may be in order of time or of target.
 */
final class Midnight {
  private static final long HOUR = 3600 * Times.SECOND;

  private final ZoneId zone;
  private final long start;
  private final Map<Optional<String>, Long> lastByTarget = new Recent<>(100_000);
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;
  private long last = Track.NEVER;
  private boolean crossed;

  Midnight(LocalDate date, ZoneId zone) {
    this.zone = zone;
    this.start = Times.of(date.atStartOfDay(zone).toInstant());
  }

  boolean wasCrossed() {
    return crossed;
  }

  /** Takes a row that is dated on the first day. */
  Row date(Row row) {
    long time = row.time();
    Optional<String> target = Optional.ofNullable(row.target());
    Long own = lastByTarget.get(target);
    long near = own != null ? own : last;
    // A new target whose time the first day has already covered starts a run of its own.
    boolean covered = own == null && !crossed && earliest - time < time + Times.DAY - latest;
    if (near != Track.NEVER && !covered && time - start < Times.DAY + HOUR) {
      long days = Math.max(0, (near - start) / Times.DAY);
      long ahead = time + days * Times.DAY - near;
      days +=
          ahead < -Times.DAY / 2
              ? 1
              : days > 0 && ahead > (own == null ? Times.DAY / 2 : Times.DAY - HOUR) ? -1 : 0;
      time = Times.of(Times.instant(time).atZone(zone).plusDays(days).toInstant());
      crossed |= days > 0;
    }
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    last = time;
    lastByTarget.put(target, time);
    return row.time(time);
  }
}
