package io.risktrack.math;

/** Bearings in degrees, clockwise from north, and other quantities that wrap. */
public final class Angles {
  private Angles() {}

  /** The same place on a circle of this circumference, within half of it from zero. */
  public static double wrap(double value, double period) {
    return value - period * Math.rint(value / period);
  }

  /** The bearing of a displacement, from −180 to 180. */
  public static double bearing(double east, double north) {
    return Math.toDegrees(StrictMath.atan2(east, north));
  }

  /** The same bearing, from 0 up to 360. */
  public static double compass(double bearing) {
    return bearing - 360 * Math.floor(bearing / 360);
  }

  public static double sin(double degrees) {
    return StrictMath.sin(Math.toRadians(degrees));
  }

  public static double cos(double degrees) {
    return StrictMath.cos(Math.toRadians(degrees));
  }
}
