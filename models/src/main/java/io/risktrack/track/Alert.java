package io.risktrack.track;

import io.risktrack.math.Seeds;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change in a track's standing. Times are microseconds since 1970.
 *
 * @param id the same for an alert's raising and its clearing, and on every replay
 * @param worstCaseCost what the filter's own estimate would cost, or NaN
 * @param sensor the one that disagrees with the target's others, for an alert of that kind
 * @param state the target's latest estimate; empty if it has had none
 * @param duration of a clearing, the seconds since the raising; otherwise NaN
 * @param peakCost of a constraint's clearing, the highest cost since the raising; otherwise NaN
 */
public record Alert(
    String id,
    long time,
    Kind kind,
    Status status,
    double worstCaseCost,
    String message,
    @Nullable String sensor,
    List<Double> state,
    double duration,
    double peakCost) {
  /** What the alert is about. */
  public enum Kind {
    CONSTRAINT,
    BREAKDOWN,
    TRACK,
    SENSOR
  }

  /** The last two go with tracks, and the first two with every other kind. */
  public enum Status {
    RAISED,
    CLEARED,
    CONFIRMED,
    ENDED
  }

  /** An alert with no sensor, state or history. */
  public Alert(
      String id, long time, Kind kind, Status status, double worstCaseCost, String message) {
    this(id, time, kind, status, worstCaseCost, message, null, List.of(), Double.NaN, Double.NaN);
  }

  public static String id(String model, String target, Kind kind, long since) {
    return HexFormat.of().toHexDigits(Seeds.of(since, model, target, kind.name()));
  }
}
