package io.risktrack.track;

/**
 * When tracks end and alerts clear.
 *
 * @param timeout the gap in seconds, in a target's own times, above which its track ends
 * @param clearAfter the good steps in a row that clear an alert
 * @param restartAfter by how many a track's steps of outliers may outnumber its good ones
 * @param seed with the model's name and the target's, gives each track its random stream
 * @param sensorAlerts the alerts about sensors for each step while all are sound, or 0 for no such
 *     alerts
 * @param excusing whether the constraint starts again while a failed sensor pulls at the track,
 *     which it would take for a manoeuvre
 */
public record TrackPolicy(
    double timeout,
    int clearAfter,
    int restartAfter,
    long seed,
    double sensorAlerts,
    boolean excusing) {
  public static final TrackPolicy DEFAULT = new TrackPolicy(600, 3, 5, 0);

  /** A policy with no alerts about sensors. */
  public TrackPolicy(double timeout, int clearAfter, int restartAfter, long seed) {
    this(timeout, clearAfter, restartAfter, seed, 0, false);
  }

  public long timeoutMicros() {
    return Math.round(Math.min(timeout, 1e12) * 1e6);
  }
}
