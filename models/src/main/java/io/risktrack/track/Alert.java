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
 * @param sensor the one that an alert of that kind is about
 * @param state the target's latest estimate; empty if it has had none
 * @param duration of a clearing, the seconds since the raising; otherwise NaN
 * @param peakCost of a constraint's clearing, the highest cost since the raising; otherwise NaN
 * @param cause what went wrong, for the kinds that have several causes
 * @param until of a track that association has ended, the time after which its id never returns;
 *     otherwise {@link Track#NEVER}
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
    double peakCost,
    @Nullable Cause cause,
    long until,
    @Nullable Detail detail) {
  /** What only one kind of alert has. */
  public sealed interface Detail {}

  /** The label that an alert of the kind identity is about. */
  public record Identity(String label) implements Detail {}

  /**
   * How far the target of a constraint's alert has left what its model expected.
   *
   * @param velocity in metres a second
   * @param place in metres
   */
  public record Change(double velocity, double place) implements Detail {}

  /**
   * The soonest way in which a target could cross a zone's edge.
   *
   * @param seconds 0 if it has crossed; NaN in a clearing
   * @param path from where it is to the edge; empty in a clearing
   */
  public record Crossing(String zone, double seconds, List<Waypoint> path) implements Detail {}

  /** A place in a model's frame. Its latitude and longitude are NaN unless that is on the globe. */
  public record Waypoint(double x, double y, double lat, double lon) {}

  /** What the alert is about. */
  public enum Kind {
    CONSTRAINT,
    BREAKDOWN,
    TRACK,
    SENSOR,
    IDENTITY,
    SILENCE,
    ZONE
  }

  /** The last two go with tracks, and the first two with every other kind. */
  public enum Status {
    RAISED,
    CLEARED,
    CONFIRMED,
    ENDED
  }

  /** Why an alert was raised. */
  public enum Cause {
    /** The sensor disagrees with the target's others. */
    DISAGREES,

    /** A sensor's scans are flooded. */
    JAMMED,

    /** A sensor's learnt offset has jumped. */
    OFFSET,

    /** A sensor's records come too late to wait for. */
    LATE,

    /** A sensor's clock is too far ahead to wait for. */
    CLOCK,
    /** A target's label has stopped, while other sensors still see it. */
    SILENT,
    /** A label's places have left the target that other sensors see. */
    SPLIT,
    /** One label is on several targets. */
    SHARED,
    /** The target has changed its course. */
    TURN,
    /** It has changed its speed, or its rate of climb. */
    SPEED,
    /** Its place has moved at once, and its velocity has not. */
    JUMP,
    /** The constraint has failed with none of those three. */
    BOUND
  }

  /** An alert with no time until which its target may return. A sensor's is that it disagrees. */
  public Alert(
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
    this(
        id,
        time,
        kind,
        status,
        worstCaseCost,
        message,
        sensor,
        state,
        duration,
        peakCost,
        kind == Kind.SENSOR ? Cause.DISAGREES : null,
        Track.NEVER,
        null);
  }

  /** The same alert with another state. */
  public Alert with(List<Double> other) {
    return new Alert(
        id,
        time,
        kind,
        status,
        worstCaseCost,
        message,
        sensor,
        other,
        duration,
        peakCost,
        cause,
        until,
        detail);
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
