package io.risktrack.association;

/**
 * The two modes of association's own motion model, both of constant velocity. Noises are in m²/s³,
 * or in deg²/s³ in bearing space.
 *
 * @param calmDwell the mean stay in the calm mode, in seconds
 */
public record MotionModes(
    double calmNoise, double livelyNoise, double calmDwell, double livelyDwell) {
  /**
   * One stated noise, and a rare mode of much more. A model with one mode seldom allows for a hard
   * turn, and the turn should not cost a target its id.
   */
  public static MotionModes around(double noise) {
    return new MotionModes(noise, 30 * noise, 1000, 20);
  }

  /** The share of the time that a target spends in the lively mode. */
  double livelyShare() {
    return livelyDwell / (calmDwell + livelyDwell);
  }
}
