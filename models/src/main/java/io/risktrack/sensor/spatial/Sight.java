package io.risktrack.sensor.spatial;

import static io.risktrack.sensor.spatial.Vectors.dot;
import static io.risktrack.sensor.spatial.Vectors.length;
import static io.risktrack.sensor.spatial.Vectors.plus;
import static io.risktrack.sensor.spatial.Vectors.times;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;

/**
 * A target as a sensor sees it, in the sensor's own east, north and up.
 *
 * @param offset from the sensor to the target
 * @param alongX how the offset changes with the target's x
 */
record Sight(Place offset, Place alongX, Place alongY, Place alongZ) {
  double range() {
    return length(offset);
  }

  /** The unit vector to the target, or zero where it has no direction. */
  Place direction() {
    return times(range() < PlanarSensor.BLIND_RANGE ? 0 : 1 / range(), offset);
  }

  /** The gradient of the range by the model's x, y and z. */
  Place outward() {
    return inFrame(direction());
  }

  /** A velocity of the model's frame, as the sensor sees it. */
  Place seen(Place velocity) {
    return plus(plus(times(velocity.x(), alongX), velocity.y(), alongY), velocity.z(), alongZ);
  }

  /** A gradient by the offset, as one by the model's x, y and z. */
  Place inFrame(Place gradient) {
    return new Place(dot(gradient, alongX), dot(gradient, alongY), dot(gradient, alongZ));
  }
}
