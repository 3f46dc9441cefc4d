package io.risktrack.engine.stage;

import io.risktrack.formats.record.Reading;
import io.risktrack.math.Binary;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How far one key's measurements run ahead of the wall clock. That is 0 for nearly every key, and
 * ten minutes for the keys of a feed whose times all run ten minutes ahead.
 *
 * <p>A measurement that runs further ahead than its key is <em>premature</em>. Taking it would make
 * the key's other measurements late, so it waits until later ones show which clock is right.
 * Wall-clock times are in milliseconds, and measurements' times in microseconds.
 */
final class FeedClock {
  /** Clocks that differ by no more than this agree. */
  private static final long AGREEMENT = 500;

  /** A measurement that trails by more than this is from an old log, or from another clock. */
  private static final long STALE = 60_000;

  /** The range of the time for which a silent clock keeps its place against a faster one. */
  private static final long LEAST_PATIENCE = 3000;

  private static final long MOST_PATIENCE = 120_000;

  /** A last watermark is the largest long, which must not overflow as microseconds. */
  private static final long END_OF_TIME = Long.MAX_VALUE / 4000;

  private long lead;

  /** For how long live measurements have kept to this clock, up to {@link #MOST_PATIENCE}. */
  private long age;

  /** The time of the last measurement that this clock made late by running ahead. */
  private long dissent = Track.NEVER;

  /** Starts at the pace of a measurement with this time and arrival. */
  FeedClock(long time, long arrival) {
    lead = Math.max(0, time / 1000 - arrival);
  }

  private static long leadOf(Reading reading) {
    return reading.time() / 1000 - reading.arrival();
  }

  /** The latest time that is not premature at a moment on the wall clock. */
  long horizon(long moment) {
    return (Math.min(moment, END_OF_TIME) + lead) * 1000 + 999;
  }

  boolean isPremature(Reading reading) {
    return leadOf(reading) > lead + AGREEMENT;
  }

  /** Takes a measurement that is not premature, and the arrival of the one before. */
  void confirm(Reading reading, long previous) {
    if (leadOf(reading) > lead - STALE) {
      age = Math.min(MOST_PATIENCE, age + Math.max(0, reading.arrival() - previous));
    }
    lead = Math.max(lead, leadOf(reading));
  }

  /** A clock that has kept time for longer is trusted through a longer silence. */
  long patience() {
    return Math.max(LEAST_PATIENCE, age);
  }

  /** Moves forward, so that a measurement is no longer premature. */
  void adopt(Reading reading) {
    if (leadOf(reading) > lead) {
      lead = leadOf(reading);
      age = 0;
    }
  }

  /**
   * Gives way to a live measurement whose clock is nearer the wall clock. Once established, this
   * clock gives way only to the second such, so that a single stray does not unseat a whole feed.
   *
   * @return whether the key has stepped so far beyond the measurement that it must start again
   */
  boolean yieldTo(Reading reading, long lastStepEnd, long maxWait) {
    long theirs = leadOf(reading);
    boolean overrun = lastStepEnd > reading.time() + maxWait * 1000;
    boolean credible = theirs <= AGREEMENT || lastStepEnd > reading.time() + STALE * 1000;
    if (theirs < -STALE || Math.max(0, theirs) >= lead - 2 * AGREEMENT || !credible) {
      return false;
    }
    boolean seconded =
        dissent != Track.NEVER
            && reading.time() > dissent
            && reading.time() < dissent + 10 * STALE * 1000;
    if (age >= STALE && !seconded) {
      dissent = reading.time();
      return false;
    }
    lead = Math.max(0, theirs);
    age = 0;
    dissent = Track.NEVER;
    return overrun;
  }

  void write(DataOutput out) throws IOException {
    Binary.writeCount(2 * lead + (dissent == Track.NEVER ? 0 : 1), out);
    Binary.writeCount(age, out);
    if (dissent != Track.NEVER) {
      out.writeLong(dissent);
    }
  }

  static FeedClock read(DataInput in) throws IOException {
    FeedClock clock = new FeedClock(0, 0);
    long leadAndFlag = Binary.readCount(in);
    clock.lead = leadAndFlag / 2;
    clock.age = Binary.readCount(in);
    clock.dissent = leadAndFlag % 2 == 0 ? Track.NEVER : in.readLong();
    return clock;
  }
}
