package io.risktrack.association.model;

import io.risktrack.math.Angles;

/**
 * What a model states about one sensor's detections.
 *
 * @param detection the chance that a scan detects a target that it covers; 0 to ignore the sensor
 * @param nearest the range below which it sees no targets
 * @param farthest the range above which it sees none; infinite if that is to be learnt
 * @param sectorStart the bearing at which its sector starts
 * @param sectorWidth the degrees that its sector spans, clockwise; 360 if that is to be learnt
 * @param starts whether its detections may start tracks
 * @param echoes whether a target gives it false detections farther out on the same bearing
 * @param labels whether its labels name targets, and are not just its own track numbers
 */
public record SensorOptions(
    double detection,
    double nearest,
    double farthest,
    double sectorStart,
    double sectorWidth,
    boolean starts,
    boolean echoes,
    boolean labels) {
  public static final SensorOptions DEFAULT =
      new SensorOptions(0.9, 0, Double.POSITIVE_INFINITY, 0, 360, true, false, true);

  public boolean hasRange() {
    return farthest < Double.POSITIVE_INFINITY;
  }

  /**
   * The chance that a target is within the stated range and sector.
   *
   * @param east its offset from the sensor
   * @param spread one sigma of its position, which softens the edges
   */
  public double covers(double east, double north, double spread) {
    double range = Math.sqrt(east * east + north * north);
    double inside = Math.min(farthest - range, nearest > 0 ? range - nearest : farthest);
    if (sectorWidth < 360) {
      double offAxis =
          Math.abs(Angles.wrap(Angles.bearing(east, north) - sectorStart - sectorWidth / 2, 360));
      inside = Math.min(inside, range * Math.toRadians(sectorWidth / 2 - offAxis));
    }
    return inside >= 2 * spread ? 1 : inside <= -2 * spread ? 0 : 0.5 + inside / (4 * spread);
  }
}
