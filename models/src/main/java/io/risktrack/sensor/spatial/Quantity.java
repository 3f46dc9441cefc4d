package io.risktrack.sensor.spatial;

import java.util.Arrays;
import java.util.Locale;

/** A value that a {@link SpatialSensor} can measure. Angles are in degrees. */
public enum Quantity {
  X,
  Y,
  Z,
  /** Over the ground. A record's speed and course are applied as {@link #VX} and {@link #VY}. */
  SPEED,
  COURSE,
  VX,
  VY,
  BEARING,
  /** Above the sensor's own horizontal. */
  ELEVATION,
  /** In a straight line. */
  RANGE,
  /** Positive outwards. */
  RANGE_RATE,
  /** Of the target's tone, as it is received. */
  FREQUENCY;

  /** Its name in records. */
  public String field() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether it depends on the target's place alone. */
  public boolean isPositional() {
    return this == X
        || this == Y
        || this == Z
        || this == BEARING
        || this == ELEVATION
        || this == RANGE;
  }

  /** Whether a field is one that tells of a target's motion or its tone. */
  public static boolean isOfMotion(String field) {
    return Arrays.stream(values())
        .anyMatch(each -> !each.isPositional() && each.field().equals(field));
  }

  boolean isLinear() {
    return this == X || this == Y || this == Z || this == VX || this == VY;
  }
}
