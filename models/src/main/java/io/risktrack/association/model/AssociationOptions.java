package io.risktrack.association.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How detections become tracks. A score is the log likelihood ratio of a target against clutter.
 *
 * @param scan the seconds within which one sensor's detections are one scan; 0 to learn that
 * @param gate the Mahalanobis distance within which a detection may join a track
 * @param confirm the score at which a track is confirmed, which is also the most that it then keeps
 * @param drop the fall in score at which a confirmed track ends
 * @param coast the seconds without a detection after which a track ends; NaN to go by the scans
 * @param travel the metres that a track must move before it is confirmed; NaN to confirm still ones
 * @param extent the metres about a confirmed track within which no other is confirmed
 * @param history how many of the detections that led to a confirmation are passed on with it
 * @param speed one sigma of a new track's speed: m/s, or deg/s in bearing space
 * @param maxSpeed the speed above which no track is confirmed; may be infinite
 * @param priorRange the farthest that the model's prior puts a new target; may be infinite
 * @param maxDetections in one step of an area
 * @param maxTracks in one tile, tentative ones included
 * @param tile the side of a tile in metres; NaN to go by the sensors' ranges
 * @param sensors by name, where {@link #ANY} takes every name that is not there
 */
public record AssociationOptions(
    double scan,
    double gate,
    double confirm,
    double drop,
    double coast,
    double travel,
    double extent,
    int history,
    TrackSpace space,
    double speed,
    double maxSpeed,
    double priorRange,
    Passive passive,
    int maxDetections,
    int maxTracks,
    double tile,
    Map<String, SensorModel> sensors) {
  public static final String ANY = "*";

  /** How bearings start tracks. */
  public enum Passive {
    /** They do not; they only update tracks that other sensors started. */
    NONE,
    /** Where those of several stations cross. */
    CROSSING,
    /** From one observer: tracks are a bearing and its rate, and the filter finds the range. */
    BEARING_SPACE
  }

  /** Null if the model has no such sensor, or ignores it. */
  public @Nullable SensorModel sensor(String name) {
    SensorModel sensor = sensors.getOrDefault(name, sensors.get(ANY));
    return sensor != null && sensor.options().detection() > 0 ? sensor : null;
  }

  /** The microseconds that a track may go without a detection, when scans take this many. */
  public long coastMicros(long period) {
    return Double.isNaN(coast)
        ? Math.max(30_000_000, 8 * period)
        : Math.round(Math.min(coast, 1e12) * 1e6);
  }

  /** The log odds that a track exists before any evidence. */
  public double priorLogOdds() {
    return passive == Passive.CROSSING ? -4 : -5;
  }

  /** How many components the position of a track has. */
  public int dimensions() {
    return space.dimensions();
  }
}
