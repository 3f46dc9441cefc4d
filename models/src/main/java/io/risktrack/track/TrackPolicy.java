package io.risktrack.track;

/**
 * When tracks end and alerts clear.
 *
 * @param timeout the gap in seconds, in a target's own times, above which its track ends
 * @param clearAfter the good steps in a row that clear an alert
 * @param restartAfter by how many a track's wild steps may outnumber its good ones
 * @param seed with the model's name and the target's, gives each track its random stream
 */
public record TrackPolicy(double timeout, int clearAfter, int restartAfter, long seed) {
  public static final TrackPolicy DEFAULT = new TrackPolicy(600, 3, 5, 0);

  public long timeoutMicros() {
    return Math.round(Math.min(timeout, 1e12) * 1e6);
  }
}
