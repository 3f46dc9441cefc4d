package io.risktrack.engine.replay;

import org.jspecify.annotations.Nullable;

/**
 * How estimates are scored against the truth.
 *
 * @param settle the seconds at the start of each target's estimates that the score leaves out
 * @param cutoff GOSPA's c, in metres
 * @param hold for how many seconds an unlabelled track's estimate counts; NaN to go by the model
 * @param scoreSensor whose scans GOSPA is averaged over; null for the one with the fewest
 */
public record ScoreOptions(
    double settle, double cutoff, double hold, @Nullable String scoreSensor) {
  public static final ScoreOptions DEFAULT = new ScoreOptions(0, 25, Double.NaN, null);
}
