package io.risktrack.sensor;

/** Where one measurement puts its target. It decides how a sensor can start tracks. */
public enum Locus {
  /** Nowhere in particular, as for a loudness or a voltage. It only updates tracks. */
  NONE,
  /** At the place that {@link Sensor#locate} gives. */
  POINT,
  /** On the line from the sensor that {@link Sensor#along} gives. */
  LINE,
  /** On a circle or a sphere about the sensor. The first value is its radius, in metres. */
  CIRCLE,
  /** Where its distances from the sensor and from {@link Sensor#receivers} differ by the values. */
  HYPERBOLA;

  /** Whether it comes of distances, or their differences, and so has no direction. */
  public boolean isOfDistances() {
    return this == CIRCLE || this == HYPERBOLA;
  }
}
