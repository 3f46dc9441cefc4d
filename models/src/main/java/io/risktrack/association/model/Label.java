package io.risktrack.association.model;

import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A label that a target has carried, with how regularly it has come. Times are in microseconds.
 *
 * @param heard when it last came
 * @param gap about the longest of its recent gaps, or 0 until there has been one
 */
public record Label(String name, long heard, long gap) {
  /**
   * The longest gap is taken to be this at first. It covers a ship at anchor, which reports every 3
   * minutes.
   */
  private static final long FIRST_GAP = 60_000_000;

  /** What is left of a long gap after each shorter one. */
  private static final double FADING = 0.9;

  /** A label has stopped after this many gaps, within the two bounds. */
  private static final int GAPS = 5;

  private static final long LEAST_PATIENCE = 120_000_000;
  private static final long MOST_PATIENCE = 600_000_000;

  /** A target's label, once a detection has brought it. */
  public static Label after(@Nullable Label before, String name, long time) {
    if (before == null || !before.name.equals(name)) {
      return new Label(name, time, 0);
    }
    long latest = Math.min(time - before.heard, MOST_PATIENCE);
    long longest = before.gap == 0 ? FIRST_GAP : before.gap;
    return latest <= 0
        ? before
        : new Label(name, time, latest + Math.max(0, Math.round(FADING * (longest - latest))));
  }

  /** For how long it may be missing before it is taken to have stopped. */
  public long patience() {
    return gap == 0 ? MOST_PATIENCE : Math.max(LEAST_PATIENCE, Math.min(MOST_PATIENCE, GAPS * gap));
  }

  /** Whether there is a label, and it has not stopped by this time. */
  public static boolean isLive(@Nullable Label label, long time) {
    return label != null && time - label.heard <= label.patience();
  }

  /** Whether there are two labels, and they differ. */
  public static boolean differ(@Nullable Label one, @Nullable Label other) {
    return one != null && other != null && !one.name.equals(other.name);
  }

  public static void write(@Nullable Label label, DataOutput out) throws IOException {
    Binary.write(label == null ? "" : label.name, out);
    if (label != null) {
      out.writeLong(label.heard);
      Binary.writeCount(label.gap, out);
    }
  }

  public static @Nullable Label read(DataInput in) throws IOException {
    String name = Binary.readText(in);
    return name.isEmpty() ? null : new Label(name, in.readLong(), Binary.readCount(in));
  }
}
