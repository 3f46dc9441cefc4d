package io.risktrack.filter.particle;

/**
 * How a particle filter runs.
 *
 * @param predicted whether each estimate is made before its step's measurements
 * @param guided whether particles are proposed with the measurements in view, or by the motion
 * @param resampleBelow the effective share of the cloud below which it is resampled
 * @param regularise the jitter after resampling, as a multiple of the usual bandwidth; 0 for none
 */
public record ParticleOptions(
    int particles, boolean predicted, boolean guided, double resampleBelow, double regularise) {
  public static final int MOST_PARTICLES = 1_000_000;

  /** Filtered estimates and the bootstrap proposal. */
  public static ParticleOptions of(int particles, double regularise) {
    return new ParticleOptions(particles, false, false, 0.5, regularise);
  }
}
