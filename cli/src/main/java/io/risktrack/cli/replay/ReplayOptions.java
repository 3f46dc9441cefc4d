package io.risktrack.cli.replay;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a replay writes, and how it is scored.
 *
 * @param interval the seconds in which a target has at most one estimate; 0 for every step's
 * @param settle the seconds at the start of each target's estimates that the score leaves out
 * @param cutoff GOSPA's c, in metres
 * @param hold for how many seconds an unlabelled track's estimate counts
 * @param scoreSensor whose scans GOSPA is averaged over; null for the one with the fewest
 */
public record ReplayOptions(
    Set<Form> forms,
    boolean covariance,
    double interval,
    double settle,
    double cutoff,
    double hold,
    @Nullable String scoreSensor) {
  public static final ReplayOptions DEFAULT = new ReplayOptions(Set.of(), true, 0, 0, 25, 3, null);

  /** The forms of results. JSON Lines is always written. */
  public enum Form {
    JSONL,
    CSV,
    GEOJSON
  }
}
