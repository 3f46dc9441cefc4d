package io.risktrack.engine.guess;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;

/**
 * One row of a log, as the guess of a model sees it.
 *
 * @param target empty if the row names none
 * @param from the sensor's place
 * @param values x and y, or a bearing and a range; then a z or an elevation, a speed and a course.
 *     What the row lacks is NaN.
 */
record Sample(String target, String sensor, long time, Place from, double[] values) {
  /** With x and y for its values. A bearing alone is taken to be at a range. */
  Sample located(PlanarSensor.Kind kind, double range) {
    Place place = kind == PlanarSensor.Kind.BEARING ? from.toward(values[0], range) : place(kind);
    return new Sample(target, sensor, time, from, new double[] {place.x(), place.y()});
  }

  /** Where the row puts its target. A bearing alone gives only a point on a unit circle. */
  Place place(PlanarSensor.Kind kind) {
    return switch (kind) {
      case POSITION -> new Place(values[0], values[1]);
      case RANGE_BEARING -> from.toward(values[0], values[1]);
      case BEARING -> Place.ORIGIN.toward(values[0], 1);
    };
  }
}
