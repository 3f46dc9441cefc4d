package io.risktrack.sensor.spatial;

import static io.risktrack.sensor.spatial.Vectors.dot;
import static io.risktrack.sensor.spatial.Vectors.plus;
import static io.risktrack.sensor.spatial.Vectors.times;

import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;

/**
 * The ground under a model's frame: flat, or a sphere on which x and y are azimuthal equidistant
 * coordinates and z is the altitude.
 *
 * @param centre the point of the frame about which it is projected
 * @param curvature one over the radius
 */
public record Earth(Place centre, double curvature) {
  public static final Earth FLAT = new Earth(Place.ORIGIN, 0);

  private static final Place EAST = new Place(1, 0, 0);
  private static final Place NORTH = new Place(0, 1, 0);
  private static final Place UP = new Place(0, 0, 1);

  /** The sphere that best fits WGS 84 at a latitude. */
  public static Earth at(Place centre, double latitude) {
    double sin = Angles.sin(latitude);
    return new Earth(centre, (1 - 0.00669438 * sin * sin) / 6_356_752.3);
  }

  Sight sight(Place from, Place to) {
    if (curvature == 0) {
      return new Sight(plus(to, -1, from), EAST, NORTH, UP);
    }
    Point sensor = point(from);
    Point target = point(to);
    // Radial lengths are true and those across shrink, as in any azimuthal equidistant map.
    double lift = 1 + curvature * to.z();
    double bend =
        (target.cos - target.sinc) / Math.max(target.a * target.a + target.b * target.b, 1e-30);
    Place radial = new Place(bend * target.a, bend * target.b, -target.sinc);
    return new Sight(
        sensor.local(plus(target.metres, -1, sensor.metres)),
        sensor.local(times(lift, plus(times(target.sinc, EAST), target.a, radial))),
        sensor.local(times(lift, plus(times(target.sinc, NORTH), target.b, radial))),
        sensor.local(target.up()));
  }

  /** The place that a sensor sees at an offset. */
  Place place(Place from, Place offset) {
    Place place = plus(from, 1, offset);
    for (int round = 0; curvature != 0 && round < 4; round++) {
      Sight sight = sight(from, place);
      place = plus(place, 1, sight.inFrame(plus(offset, -1, sight.offset())));
    }
    return place;
  }

  private Point point(Place place) {
    double a = curvature * (place.x() - centre.x());
    double b = curvature * (place.y() - centre.y());
    double angle = Math.max(Math.sqrt(a * a + b * b), 1e-15);
    double half = StrictMath.sin(angle / 2) / angle;
    double sinc = StrictMath.sin(angle) / angle;
    double drop = 2 * half * half * angle * angle;
    double radius = 1 / curvature + place.z();
    return new Point(
        a,
        b,
        sinc,
        1 - drop,
        2 * half * half,
        new Place(radius * a * sinc, radius * b * sinc, place.z() - radius * drop));
  }

  /**
   * A place on the sphere, an angle θ from the centre.
   *
   * @param a the part of that angle that is eastward
   * @param b the part that is northward
   * @param sinc sin θ / θ
   * @param versine (1 − cos θ) / θ²
   * @param metres from the centre, in its east, north and up
   */
  private record Point(double a, double b, double sinc, double cos, double versine, Place metres) {
    Place up() {
      return new Place(a * sinc, b * sinc, cos);
    }

    /** A vector in this place's own axes, whose north is the frame's. */
    Place local(Place vector) {
      double radial = versine * (a * vector.x() + b * vector.y()) + sinc * vector.z();
      return new Place(vector.x() - a * radial, vector.y() - b * radial, dot(vector, up()));
    }
  }
}
