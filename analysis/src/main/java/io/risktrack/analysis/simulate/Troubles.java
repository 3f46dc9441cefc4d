package io.risktrack.analysis.simulate;

/**
 * What makes a scene harder than its model says.
 *
 * @param fade whether targets differ in loudness, so that a quiet one is heard only from near by
 * @param quiet the seconds for which every other target is silent, from a third of the way through
 * @param jam the false detections in each scan of the first sensor, from a third of the way through
 * @param ambiguous whether a ship's sensor is a line array, which cannot tell its sides apart
 * @param stagger whether each buoy of a field scans at its own moment of the interval
 */
public record Troubles(boolean fade, double quiet, int jam, boolean ambiguous, boolean stagger) {
  public static final Troubles NONE = new Troubles(false, 0, 0, false, false);
}
