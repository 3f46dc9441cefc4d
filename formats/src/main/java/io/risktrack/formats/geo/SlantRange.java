package io.risktrack.formats.geo;

/** From a radar's slant range to the distance over the ground. */
public final class SlantRange {
  private static final double EARTH_RADIUS = 6_371_000;

  private SlantRange() {}

  /**
   * The arc at sea level under the line, or NaN if the line is too short to join these heights. All
   * are in metres.
   */
  public static double toGround(double slant, double targetHeight, double radarHeight) {
    double rise = targetHeight - radarHeight;
    double chord =
        Math.sqrt(
            (slant * slant - rise * rise)
                / ((1 + targetHeight / EARTH_RADIUS) * (1 + radarHeight / EARTH_RADIUS)));
    return 2 * EARTH_RADIUS * StrictMath.asin(chord / (2 * EARTH_RADIUS));
  }
}
