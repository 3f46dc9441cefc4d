package io.risktrack.analysis.page;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The latest records of one target or sensor that fit an allowance of bytes. Half of that holds
 * whole records, and half holds only the time, place and cost of older ones.
 */
final class Trail {
  private static final int MOST_BARE = 2000;

  private final Deque<TrackPoint> bare = new ArrayDeque<>(0);
  private final Deque<TrackPoint> whole = new ArrayDeque<>(0);
  private long bytes;

  synchronized void add(TrackPoint point, long allowance) {
    whole.add(point);
    bytes += TrackPoint.BYTES + point.json().length;
    trim(allowance);
  }

  /** The same for a series in order of time. One that goes back is being read again. */
  synchronized void extend(TrackPoint point, long allowance) {
    if (!whole.isEmpty() && point.time() <= whole.getLast().time()) {
      bare.clear();
      whole.clear();
      bytes = 0;
    }
    add(point, allowance);
  }

  /** Returns whether anything is held. */
  synchronized boolean trim(long allowance) {
    while (bytes > allowance / 2 && whole.size() > 1) {
      TrackPoint oldest = whole.remove();
      bytes -= TrackPoint.BYTES + oldest.json().length;
      bare.add(oldest.bare());
    }
    while (bare.size() > Math.min(MOST_BARE, allowance / 2 / TrackPoint.BYTES)) {
      bare.remove();
    }
    return !whole.isEmpty();
  }

  synchronized @Nullable TrackPoint first() {
    return bare.isEmpty() ? whole.peekFirst() : bare.peekFirst();
  }

  /** The last at or before a time. */
  synchronized @Nullable TrackPoint at(long time) {
    TrackPoint last = whole.peekLast();
    if (last == null || last.time() <= time) {
      return last;
    }
    List<TrackPoint> found = until(time, 1);
    return found.isEmpty() ? null : found.get(0);
  }

  /** Up to so many of the last, at or before a time. */
  synchronized List<TrackPoint> until(long time, int most) {
    List<TrackPoint> found = new ArrayList<>();
    for (Deque<TrackPoint> part : List.of(whole, bare)) {
      for (Iterator<TrackPoint> back = part.descendingIterator();
          back.hasNext() && found.size() < most; ) {
        TrackPoint point = back.next();
        if (point.time() <= time) {
          found.add(point);
        }
      }
    }
    Collections.reverse(found);
    return found;
  }

  List<TrackPoint> all() {
    return until(Long.MAX_VALUE, Integer.MAX_VALUE);
  }
}
