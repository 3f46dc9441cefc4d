package io.risktrack.sensor;

import io.risktrack.math.Angles;

/** A point of the local frame, in metres east and north. */
public record Place(double x, double y) {
  public static final Place ORIGIN = new Place(0, 0);

  public double distance(Place other) {
    return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
  }

  /** The point at this bearing and range from here. */
  public Place toward(double bearing, double range) {
    return new Place(x + range * Angles.sin(bearing), y + range * Angles.cos(bearing));
  }
}
