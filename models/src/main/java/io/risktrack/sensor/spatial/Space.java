package io.risktrack.sensor.spatial;

import io.risktrack.sensor.Place;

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

  /** In a flat model, sensors lie in the plane of their targets. */
  Sight sight(Place from, Place to) {
    return earth.sight(axes.dimensions() == 3 ? from : new Place(from.x(), from.y()), to);
  }
}
