package io.risktrack.track;

import io.risktrack.math.Seeds;
import java.util.HexFormat;

/**
 * A change in a track's standing. Times are microseconds since 1970.
 *
 * @param id the same for an alert's raising and its clearing, and on every replay
 * @param worstCaseCost what the filter's own estimate would cost, or NaN
 */
public record Alert(
    String id, long time, Kind kind, Status status, double worstCaseCost, String message) {
  /** What the alert is about. */
  public enum Kind {
    CONSTRAINT,
    BREAKDOWN,
    TRACK
  }

  /** The first two go with constraints and breakdowns, the last two with tracks. */
  public enum Status {
    RAISED,
    CLEARED,
    CONFIRMED,
    ENDED
  }

  public static String id(String model, String target, Kind kind, long since) {
    return HexFormat.of().toHexDigits(Seeds.of(since, model, target, kind.name()));
  }
}
