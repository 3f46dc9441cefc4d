package io.risktrack.formats.zone;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;

/** An outline that holds its velocity. */
record Circle(Place centre, Place velocity, double radius) implements Outline {
  private static final int HALVINGS = 60;

  private Place at(double time) {
    return Vectors.plus(centre, time, velocity);
  }

  @Override
  public boolean contains(Place place, double time) {
    return place.distance(at(time)) <= radius;
  }

  /**
   * By Lagrange, the point is at (I + λP)⁻¹ d from the centre, where the belief is at d. Its
   * distance falls as λ rises, which is searched for as s = 1 / (1 + λ major²).
   */
  @Override
  public Place nearest(Ellipse belief, double time) {
    Place middle = at(time);
    Coordinate white = belief.whiten(middle);
    double along =
        Math.copySign(Math.max(Math.abs(white.x * belief.major()), 1e-9 * radius), -white.x);
    double across = -white.y * belief.minor();
    double ratio = belief.minor() * belief.minor() / (belief.major() * belief.major());
    double low = 0;
    double high = radius / Math.abs(along);
    for (int i = 0; i < HALVINGS; i++) {
      double s = (low + high) / 2;
      double sideways = across * s / (s + ratio * (1 - s));
      boolean beyond = along * s * along * s + sideways * sideways > radius * radius;
      low = beyond ? low : s;
      high = beyond ? s : high;
    }
    return belief.plus(middle, along * high, across * high / (high + ratio * (1 - high)));
  }

  @Override
  public boolean isCrossed(Place from, double time, Place to) {
    Place before = at(time);
    LineSegment relative =
        new LineSegment(
            from.x() - before.x(), from.y() - before.y(), to.x() - centre.x(), to.y() - centre.y());
    return !(contains(from, time) && contains(to, 0))
        && relative.distance(new Coordinate()) <= radius;
  }

  @Override
  public double speed() {
    return velocity.distance(Place.ORIGIN);
  }
}
