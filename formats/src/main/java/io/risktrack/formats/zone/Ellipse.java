package io.risktrack.formats.zone;

import io.risktrack.sensor.Place;
import org.locationtech.jts.geom.Coordinate;

/**
 * A Gaussian belief about a place in the plane, by its axes.
 *
 * @param major the larger of its two sigmas
 * @param axis the unit vector along that one
 */
record Ellipse(Place centre, double major, double minor, Place axis) {
  /** No ellipse is thinner than this share of its length, so that it can be inverted. */
  private static final double THINNEST = 1e-6;

  static Ellipse of(Place centre, double xx, double xy, double yy) {
    double half = Math.sqrt((xx - yy) * (xx - yy) / 4 + xy * xy);
    double major = Math.sqrt(Math.max((xx + yy) / 2 + half, Double.MIN_NORMAL));
    double minor = Math.sqrt(Math.max((xx + yy) / 2 - half, 0));
    double angle = StrictMath.atan2(2 * xy, xx - yy) / 2;
    return new Ellipse(
        centre,
        major,
        Math.max(minor, THINNEST * major),
        new Place(StrictMath.cos(angle), StrictMath.sin(angle)));
  }

  /** A place in sigmas from the centre, along the two axes. */
  Coordinate whiten(Place place) {
    double east = place.x() - centre.x();
    double north = place.y() - centre.y();
    return new Coordinate(
        (east * axis.x() + north * axis.y()) / major, (north * axis.x() - east * axis.y()) / minor);
  }

  Place colour(Coordinate sigmas) {
    return plus(centre, sigmas.x * major, sigmas.y * minor);
  }

  /** A place moved by some metres along the two axes. */
  Place plus(Place from, double along, double across) {
    return new Place(
        from.x() + along * axis.x() - across * axis.y(),
        from.y() + along * axis.y() + across * axis.x());
  }

  /** The Mahalanobis distance. */
  double sigmas(Place place) {
    Coordinate white = whiten(place);
    return Math.sqrt(white.x * white.x + white.y * white.y);
  }
}
