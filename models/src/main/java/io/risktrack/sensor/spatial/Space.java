package io.risktrack.sensor.spatial;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import org.jspecify.annotations.Nullable;

/**
 * What lies between a sensor and its targets.
 *
 * @param waveSpeed of sound or radio, in metres a second; NaN if nothing needs it
 */
public record Space(Axes axes, Earth earth, double waveSpeed) {
  /** The same on other ground, which matters only where there is height. */
  public Space on(Earth other) {
    return axes.dimensions() == 3 ? new Space(axes, other, waveSpeed) : this;
  }

  /** That of a built-in sensor with no modifiers. Null for those of the plane, and for others. */
  public static @Nullable Space of(Sensor sensor) {
    return sensor instanceof SpatialSensor spatial
        ? spatial.space()
        : sensor instanceof DifferenceSensor difference ? difference.space() : null;
  }

  /** From one place to another, in the first one's east, north and up. */
  public Place offset(Place from, Place to) {
    return sight(from, to).offset();
  }

  /** The gradient of that offset's length by the second place. */
  public Place outward(Place from, Place to) {
    return sight(from, to).outward();
  }

  /** In a flat model, sensors lie in the plane of their targets. */
  Sight sight(Place from, Place to) {
    return earth.sight(axes.dimensions() == 3 ? from : new Place(from.x(), from.y()), to);
  }
}
