package io.risktrack.cli.view;

import java.util.Arrays;

/** A target's latest estimate, and a ring of its last few. */
final class LiveTarget {
  static final int REMEMBERED = 96;

  /** For each step: x and y less those of the first, the seconds since the first, and the cost. */
  private static final int WIDTH = 4;

  private final double originX;
  private final double originY;
  private final long start;
  private float[] steps = new float[4 * WIDTH];
  private long count;
  private volatile TrackPoint latest;
  private volatile long heard;

  LiveTarget(TrackPoint first, long time) {
    originX = first.x();
    originY = first.y();
    start = time;
    latest = first;
  }

  /**
   * The time is the estimate's, in microseconds, and the other is the wall clock's, in
   * milliseconds.
   */
  synchronized void add(TrackPoint point, long time, long now) {
    int at = (int) (count++ % REMEMBERED) * WIDTH;
    steps =
        at < steps.length
            ? steps
            : Arrays.copyOf(steps, Math.min(2 * steps.length, REMEMBERED * WIDTH));
    steps[at] = (float) (point.x() - originX);
    steps[at + 1] = (float) (point.y() - originY);
    steps[at + 2] = (float) ((time - start) / 1e6);
    steps[at + 3] = (float) point.cost();
    latest = point;
    heard = now;
  }

  TrackPoint latest() {
    return latest;
  }

  long heard() {
    return heard;
  }

  /** Up to so many of its last places, as x and y in turn. */
  double[] trail(int most) {
    return pairs(most, 0, originX, originY);
  }

  /** Its times in epoch seconds, and its costs, in turn. */
  double[] costs() {
    return pairs(REMEMBERED, 2, start / 1e6, 0);
  }

  private synchronized double[] pairs(int most, int column, double first, double second) {
    int size = (int) Math.min(count, most);
    double[] pairs = new double[2 * size];
    for (int i = 0; i < size; i++) {
      int at = (int) ((count - size + i) % REMEMBERED) * WIDTH + column;
      pairs[2 * i] = first + steps[at];
      pairs[2 * i + 1] = second + steps[at + 1];
    }
    return pairs;
  }
}
