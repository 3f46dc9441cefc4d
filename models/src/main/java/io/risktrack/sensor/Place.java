package io.risktrack.sensor;

import io.risktrack.math.Angles;

/** A point of the local frame, in metres east, north and up. */
public record Place(double x, double y, double z) {
  public static final Place ORIGIN = new Place(0, 0);

  /** A point on the ground. */
  public Place(double x, double y) {
    this(x, y, 0);
  }

  /** The distance in the plane, whatever the heights. */
  public double distance(Place other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }

  /** The point on the ground at this bearing and range from here. */
  public Place toward(double bearing, double range) {
    return new Place(x + range * Angles.sin(bearing), y + range * Angles.cos(bearing));
  }
}
