package io.risktrack.formats.zone;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.util.List;
import net.sf.geographiclib.Constants;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Ties zones' own coordinates to a model's frame, near one target. They are the frame's own in a
 * flat model. On the globe they are a longitude for x and a latitude for y.
 *
 * @param target its place in the frame
 * @param origin the same in the zones' coordinates
 * @param convergence as in {@link Frame.Projected}
 * @param perDegree the metres in a degree of longitude and of latitude there; null in a flat model
 */
record Chart(Place target, Coordinate origin, double convergence, @Nullable Place perDegree) {
  static Chart at(Place target, @Nullable Frame frame) {
    if (frame == null) {
      return new Chart(target, new Coordinate(target.x(), target.y()), 0, null);
    }
    Frame.Unprojected here = frame.locate(target.x(), target.y());
    double sin = Angles.sin(here.place().lat());
    double squared = Constants.WGS84_f * (2 - Constants.WGS84_f);
    double factor = 1 - squared * sin * sin;
    double across = Math.toRadians(Constants.WGS84_a / Math.sqrt(factor));
    return new Chart(
        target,
        new Coordinate(here.place().lon(), here.place().lat()),
        here.convergence(),
        new Place(
            across * Math.max(Angles.cos(here.place().lat()), 1e-9),
            across * (1 - squared) / factor));
  }

  /**
   * Where a point is in the frame. Straight lines stay straight, and it is true near the target.
   */
  Place place(Coordinate point) {
    return perDegree == null
        ? new Place(point.x, point.y)
        : fromEastNorth(
            new Place((point.x - origin.x) * perDegree.x(), (point.y - origin.y) * perDegree.y()));
  }

  /** The same, at its true distance and bearing however far it is. */
  Place distant(Coordinate point) {
    return perDegree == null
        ? place(point)
        : fromEastNorth(
            new Frame(origin.y, origin.x, Frame.DEFAULT_REACH).project(point.y, point.x).place());
  }

  private Place fromEastNorth(Place offset) {
    return Vectors.plus(target, 1, MovingFrame.turned(offset, -convergence));
  }

  /** The inverse of {@link #place}. */
  Coordinate point(Place place) {
    if (perDegree == null) {
      return new Coordinate(place.x(), place.y());
    }
    Place offset = MovingFrame.turned(Vectors.plus(place, -1, target), convergence);
    return new Coordinate(
        origin.x + offset.x() / perDegree.x(), origin.y + offset.y() / perDegree.y());
  }

  /** The points within some metres of the target. */
  Envelope around(double metres) {
    Envelope box = new Envelope(origin);
    box.expandBy(
        perDegree == null ? metres : Math.min(180, metres / perDegree.x()),
        perDegree == null ? metres : metres / perDegree.y());
    return box;
  }

  /** This chart and, if some metres reach past the antimeridian, one for its other side. */
  List<Chart> sheets(double metres) {
    Envelope box = around(metres);
    return perDegree == null || (box.getMinX() > -180 && box.getMaxX() < 180)
        ? List.of(this)
        : List.of(
            this,
            new Chart(
                target,
                new Coordinate(origin.x - Math.copySign(360, origin.x), origin.y),
                convergence,
                perDegree));
  }
}
