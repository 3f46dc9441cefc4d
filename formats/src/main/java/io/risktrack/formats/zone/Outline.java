package io.risktrack.formats.zone;

import io.risktrack.sensor.Place;
import org.jspecify.annotations.Nullable;

/** A zone's edge near one target, in its model's frame. Times are seconds from the step in hand. */
interface Outline {
  boolean contains(Place place, double time);

  /** The point of the edge that is the fewest sigmas away, or null if none is within reach. */
  @Nullable Place nearest(Ellipse belief, double time);

  /** Whether a straight path from an earlier time until now has met the edge. */
  boolean isCrossed(Place from, double time, Place to);

  /** In metres a second. */
  default double speed() {
    return 0;
  }
}
