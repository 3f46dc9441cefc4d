package io.risktrack.analysis.page;

import io.risktrack.track.Track;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What is held of one target. One thread writes it, and any may read. */
final class HeldTarget {
  final Subject subject;
  final Trail estimates = new Trail();
  final Trail smoothed = new Trail();
  final Trail detections = new Trail();

  /** How many of its records a replay rejected, by reason. */
  final Map<String, Long> rejects = new TreeMap<>();

  volatile String title = "";
  volatile String aliases = "";
  volatile boolean onGlobe;

  /** Whether association made it, so that its name means nothing outside its own run. */
  volatile boolean associated;

  /** When its newest record was written, in the wall clock's milliseconds. */
  volatile long heard;

  /** How many estimates it has had, whether they were kept or not. */
  volatile long steps;

  /** The usual microseconds between them, or 0 before the second. */
  volatile long period;

  private long last = Track.NEVER;

  /** The times at which its tracks ended. */
  private final NavigableSet<Long> ends = new TreeSet<>();

  HeldTarget(Subject subject) {
    this.subject = subject;
  }

  /** Takes note of an estimate. Returns whether its track had ended since the one before. */
  synchronized boolean hear(PageRecord estimate, long timeout) {
    long time = estimate.point().time();
    long gap = last == Track.NEVER ? 0 : time - last;
    if (gap > timeout) {
      ends.add(last + timeout);
    } else if (gap > 0) {
      // One long gap must not make the target look as if it always reported so seldom.
      period = period == 0 ? gap : period + (Math.min(gap, 4 * period) - period) / 4;
    } else if (gap < 0) {
      // Its log is being played again.
      ends.clear();
      steps = 0;
    }
    Long end = gap > 0 ? endAfter(last) : null;
    last = time;
    steps++;
    onGlobe = estimate.onGlobe();
    // It is still found by a name that it has lost.
    if (!estimate.aliases().isEmpty() && !estimate.aliases().equals(aliases)) {
      title = estimate.title();
      aliases = estimate.aliases();
    }
    return end != null && end < time;
  }

  synchronized void end(long time) {
    ends.add(time);
  }

  /** When the track that had a step at this time ended, or null if it has not. */
  synchronized @Nullable Long endAfter(long time) {
    return ends.isEmpty() ? null : ends.ceiling(time);
  }

  /** Returns how many of its trails hold anything. */
  synchronized int trim(long allowance) {
    int used =
        (estimates.trim(allowance) ? 1 : 0)
            + (smoothed.trim(allowance) ? 1 : 0)
            + (detections.trim(allowance) ? 1 : 0);
    TrackPoint first = ends.isEmpty() ? null : estimates.first();
    if (first != null) {
      ends.headSet(first.time()).clear();
    }
    return used;
  }
}
