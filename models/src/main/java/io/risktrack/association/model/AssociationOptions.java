package io.risktrack.association.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How detections become tracks. A score is the log likelihood ratio of a target against clutter.
 *
 * @param scan the seconds within which one sensor's detections are one scan; 0 to learn that
 * @param calls null unless targets are heard only when they call
 * @param gate the Mahalanobis distance within which a detection may join a track
 * @param confirm the score at which a track is confirmed, which is also the most that it keeps
 * @param drop the fall in score at which a confirmed track ends
 * @param coast the seconds without a detection after which a track ends; NaN to go by the scans
 * @param memory the seconds after a track's last detection in which its id may return
 * @param travel the metres that a track must move before it is confirmed; NaN to confirm still ones
 * @param extent the metres about a confirmed track within which no other is confirmed
 * @param history how many of the detections that led to a confirmation are passed on with it
 * @param speed one sigma of a new track's speed: m/s, or deg/s in bearing space
 * @param maxSpeed the speed above which no track is confirmed; may be infinite
 * @param bands the edges of the bands of range in which the model's prior puts a new target, if any
 * @param tile the side of a tile in metres; NaN to go by the sensors' ranges
 * @param calibrates whether any sensor's offset is learnt
 * @param fuse whether labelled measurements are detections too
 * @param sensors by name, where {@link #ANY} takes every name that is not there
 */
public record AssociationOptions(
    double scan,
    @Nullable Calls calls,
    double gate,
    double confirm,
    double drop,
    double coast,
    double memory,
    double travel,
    double extent,
    int history,
    TrackSpace space,
    double speed,
    double maxSpeed,
    double[] bands,
    Passive passive,
    Budget budget,
    double tile,
    boolean calibrates,
    boolean fuse,
    Map<String, SensorModel> sensors) {
  public static final String ANY = "*";

  /** The log odds that a track exists before any evidence: a new target comes once in 150 scans. */
  public static final double PRIOR_LOG_ODDS = -5;

  /** A sensor that is silent for this many microseconds is forgotten, with its offsets. */
  public static final long SENSOR_MEMORY = 3_600_000_000L;

  /** How bearings start tracks. */
  public enum Passive {
    /** They do not; they only update tracks that other sensors started. */
    NONE,
    /** Where those of several stations cross. */
    CROSSING,
    /** From one observer: a track has a branch for each band of range, on each side of an array. */
    RANGE_BANK,
    /** From one observer: tracks are a bearing and its rate, and the filter finds the range. */
    BEARING_SPACE
  }

  /**
   * How targets call.
   *
   * @param interval the mean seconds between a target's calls
   * @param window the microseconds within which all sensors report one call
   */
  public record Calls(double interval, long window) {}

  /**
   * The bounds on work and memory.
   *
   * @param step the most detections in one step of an area
   * @param tracks the most tracks in one tile, tentative ones included
   * @param clutter the most unexplained detections of one scan in a tile, short of a flood
   * @param hypotheses the most pairs of a track and a detection that one scan weighs in a tile
   */
  public record Budget(int step, int tracks, int clutter, int hypotheses) {}

  /** Null if the model has no such sensor, or ignores it. */
  public @Nullable SensorModel sensor(String name) {
    SensorModel named = sensors.get(name);
    SensorModel sensor = named != null ? named : sensors.get(ANY);
    return sensor != null && sensor.options().detection() > 0 ? sensor : null;
  }

  /** The microseconds that a track may go without a detection, when scans take this many. */
  public long coastMicros(long period) {
    return Double.isNaN(coast)
        ? Math.max(30_000_000, 8 * (calls == null ? period : micros(calls.interval)))
        : micros(coast);
  }

  public long memoryMicros() {
    return micros(memory);
  }

  private static long micros(double seconds) {
    return Math.round(Math.min(seconds, 1e10) * 1e6);
  }

  /** Whether several stations' reports of a call are weighed together, and not scan by scan. */
  public boolean joinsCalls() {
    return calls != null && passive == Passive.CROSSING;
  }

  /** Whether one of a sensor's detections is enough to start a track, with no other station's. */
  public boolean startsAlone(SensorModel sensor) {
    return !sensor.isPassive() || passive == Passive.RANGE_BANK;
  }

  /** The farthest that the model's prior puts a new target; may be infinite. */
  public double priorRange() {
    return bands.length == 0 ? Double.POSITIVE_INFINITY : bands[bands.length - 1];
  }

  /** How many components the position of a track has. */
  public int dimensions() {
    return space.dimensions();
  }
}
