package io.risktrack.sensor.spatial;

import io.risktrack.sensor.Place;

/** Arithmetic on places as vectors. */
public final class Vectors {
  private Vectors() {}

  public static double dot(Place a, Place b) {
    return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
  }

  public static double length(Place a) {
    return Math.sqrt(dot(a, a));
  }

  public static Place times(double factor, Place a) {
    return new Place(factor * a.x(), factor * a.y(), factor * a.z());
  }

  /** The first plus a multiple of the second. */
  public static Place plus(Place a, double factor, Place b) {
    return new Place(a.x() + factor * b.x(), a.y() + factor * b.y(), a.z() + factor * b.z());
  }
}
