package io.risktrack.association;

import io.risktrack.sensor.Instrument;
import java.util.Map;

/**
 * How detections become tracks. Scores are log likelihood ratios of a target against clutter.
 *
 * @param scan the seconds within which one sensor's detections are one scan; 0 for equal times
 * @param gate the Mahalanobis distance within which a detection may join a track
 * @param confirm the score at which a track is confirmed
 * @param drop the fall in score at which a confirmed track ends
 * @param coast the seconds without a detection after which a track ends
 * @param travel the metres that a track must move before it is confirmed; NaN to confirm still ones
 * @param extent the metres about a confirmed track within which no other is confirmed
 * @param history how many of the detections that led to a confirmation are passed on with it
 * @param noise the process noise of association's own filter: m²/s³, or deg²/s³ in bearing space
 * @param speed one sigma of a new track's speed: m/s, or deg/s in bearing space
 * @param coverage by the name of the model's sensor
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
    double noise,
    double speed,
    Passive passive,
    int mostDetections,
    int mostTracks,
    Map<String, Coverage> coverage) {
  /** How bearings start tracks. */
  public enum Passive {
    /** They do not; they only update tracks that other sensors started. */
    NONE,
    /** Where those of two stations cross. */
    CROSSING,
    /** From one observer: tracks are a bearing and its rate, and the filter finds the range. */
    BEARING_SPACE
  }

  /**
   * What a sensor sees.
   *
   * @param detection the chance that a scan detects a target; 0 to ignore the sensor
   * @param nearest the range below which it sees no targets
   * @param farthest the range above which it sees none; infinite to go by the farthest detection
   * @param starts whether its detections may start tracks
   */
  public record Coverage(double detection, double nearest, double farthest, boolean starts) {
    public static final Coverage USUAL = new Coverage(0.9, 0, Double.POSITIVE_INFINITY, true);
  }

  Coverage coverageOf(Instrument instrument) {
    return coverage.getOrDefault(instrument.name(), Coverage.USUAL);
  }
}
