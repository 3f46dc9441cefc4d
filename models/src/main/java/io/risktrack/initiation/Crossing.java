package io.risktrack.initiation;

import io.risktrack.math.Angles;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.Optional;

/**
 * Where two lines from two sensors meet, as seen from above.
 *
 * @param place at the mean of the two lines' heights there
 * @param range along the first line
 */
public record Crossing(Place place, double range) {
  /** Lines that cross at less than 5° do not fix a place. */
  private static final double LEAST_SINE = Angles.sin(5);

  /** The unit vector along the line that a measurement gives. */
  public static Place direction(Measurement line) {
    return line.instrument().sensor().along(line.values(), Place.ORIGIN, 1);
  }

  /**
   * Empty unless the lines, with unit directions u and v, meet at a fair angle and in front of
   * both.
   */
  public static Optional<Crossing> of(Place one, Place u, Place other, Place v) {
    double turn = u.x() * v.y() - u.y() * v.x();
    double x = other.x() - one.x();
    double y = other.y() - one.y();
    double range = (x * v.y() - y * v.x()) / turn;
    double otherRange = (x * u.y() - y * u.x()) / turn;
    if (!(Math.min(range, otherRange) > PlanarSensor.BLIND_RANGE)
        || Math.abs(turn) < LEAST_SINE * u.distance(Place.ORIGIN) * v.distance(Place.ORIGIN)) {
      return Optional.empty();
    }
    double z = (one.z() + range * u.z() + other.z() + otherRange * v.z()) / 2;
    return Optional.of(
        new Crossing(new Place(one.x() + range * u.x(), one.y() + range * u.y(), z), range));
  }
}
