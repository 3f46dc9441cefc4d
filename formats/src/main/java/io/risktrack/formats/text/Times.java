package io.risktrack.formats.text;

import java.time.Instant;
import java.time.LocalDate;

/** Times as microseconds since 1970, and the one spelling in which they are written. */
public final class Times {
  public static final long SECOND = 1_000_000;
  public static final long DAY = 86_400 * SECOND;

  /** The years 1 to 9999, which is what ISO 8601 writes plainly. */
  private static final long EARLIEST = LocalDate.of(1, 1, 1).toEpochDay() * DAY;

  private static final long LATEST = LocalDate.of(10_000, 1, 1).toEpochDay() * DAY - 1;

  private Times() {}

  public static long of(Instant instant) {
    return checked(
        instant.getEpochSecond() * 1e6,
        instant.getEpochSecond() * SECOND + (instant.getNano() + 500) / 1000);
  }

  /** A count of units, each this many microseconds long. */
  public static long of(double count, double unit) {
    // Whole and fractional parts are scaled apart, so that a modern date keeps its microseconds.
    double whole = Math.floor(count);
    return checked(count * unit, Math.round(whole * unit) + Math.round((count - whole) * unit));
  }

  /** Epoch seconds; or, where those would be after the year 5000, milli-, micro- or nanoseconds. */
  public static long ofEpoch(double count) {
    double unit = SECOND;
    while (Math.abs(count) * unit >= 1e17 && unit > 0.002) {
      unit /= 1000;
    }
    return of(count, unit);
  }

  /** Throws {@link Malformed} if a time is outside the years that can be written. */
  public static long checked(long time) {
    return checked((double) time, time);
  }

  private static long checked(double roughly, long exactly) {
    if (!(roughly >= EARLIEST && roughly < LATEST)) {
      throw new Malformed("the time is outside the years 1 to 9999");
    }
    return exactly;
  }

  /** The moment with this time of day that is nearest to another: midnight may lie between. */
  public static long nearest(long timeOfDay, long near) {
    return timeOfDay + DAY * Math.floorDiv(near - timeOfDay + DAY / 2, DAY);
  }

  public static Instant instant(long time) {
    return Instant.ofEpochSecond(Math.floorDiv(time, SECOND), Math.floorMod(time, SECOND) * 1000);
  }

  /** ISO 8601 in UTC, with as many decimals as it needs of none, three or six. */
  public static String format(long time) {
    return instant(time).toString();
  }
}
