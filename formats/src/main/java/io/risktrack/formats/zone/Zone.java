package io.risktrack.formats.zone;

/**
 * A place that targets should not enter, or not leave.
 *
 * @param within how many seconds ahead a crossing is looked for
 * @param miss the share of crossings that may come with less warning
 */
public record Zone(String name, Shape shape, boolean leave, double within, double miss) {
  /** In the coordinates of a {@link Chart}, with radii in metres. */
  public sealed interface Shape permits Disc, Escort, Region {}

  /** A circle that stays where it is. */
  public record Disc(double x, double y, double radius) implements Shape {}

  /** A circle about a sensor. */
  public record Escort(String sensor, double radius) implements Shape {}

  /**
   * The root of the disturbance's energy. A place in the plane is farther than so many sigmas from
   * its prediction with a chance of just the miss.
   */
  double sigmas() {
    return Math.sqrt(-2 * StrictMath.log(miss));
  }
}
