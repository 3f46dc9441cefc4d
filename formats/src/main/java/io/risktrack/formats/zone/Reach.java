package io.risktrack.formats.zone;

import static java.util.Objects.requireNonNull;

import io.risktrack.math.Gaussian;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Place;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * Where one target could be, under the worst disturbance of a bounded energy. The error of its
 * estimate and the noise of its motion share that energy, each in its own sigmas. At any later time
 * the places that they can bring it to are an ellipse of its predicted covariance.
 */
final class Reach {
  /** An ellipse touches an edge that is within this share of its size. */
  private static final double TOUCH = 1e-3;

  /** One that has crept along an edge for so many steps of the search is taken to touch it. */
  private static final int MOST_STEPS = 500;

  private static final int WAYPOINTS = 5;

  private final Gaussian now;
  private final Motion motion;
  private final int east;
  private final int north;

  /** The first contact with an edge. */
  record Contact(double seconds, Place place) {}

  Reach(Gaussian now, Motion motion) {
    this.now = now;
    this.motion = motion;
    this.east = motion.state().indexOf("x");
    this.north = motion.state().indexOf("y");
  }

  Place place() {
    return placeOf(now.mean());
  }

  private Place placeOf(SimpleMatrix state) {
    return new Place(state.get(east), state.get(north));
  }

  private Gaussian predicted(double seconds) {
    return seconds == 0 ? now : motion.predict(now, seconds);
  }

  private Ellipse at(double seconds) {
    Gaussian then = predicted(seconds);
    SimpleMatrix spread = then.covariance();
    return Ellipse.of(
        placeOf(then.mean()),
        spread.get(east, east),
        spread.get(east, north),
        spread.get(north, north));
  }

  /** The most metres a second at which an ellipse's rim moves, which is at the start or the end. */
  private double pace(double within, double sigmas) {
    double step = within / 100;
    double most = 0;
    for (double from : within == 0 ? new double[0] : new double[] {0, within}) {
      Ellipse before = at(from);
      Ellipse after = at(from + step);
      double growth =
          Math.max(
              Math.abs(after.major() - before.major()), Math.abs(after.minor() - before.minor()));
      most = Math.max(most, (after.centre().distance(before.centre()) + sigmas * growth) / step);
    }
    return most;
  }

  /** The farthest that the target could be from its estimate. */
  double radius(double within, double sigmas) {
    return sigmas * at(0).major() + within * pace(within, sigmas);
  }

  /**
   * Null if the target cannot get to the edge. Each step of the search is as long as the ellipse
   * needs to close its gap, so no edge is passed over, however thin its zone.
   */
  @Nullable Contact contact(Outline outline, double within, double sigmas) {
    double pace = Double.NaN;
    double time = 0;
    for (int step = 0; ; step++) {
      Ellipse ellipse = at(time);
      Place nearest = outline.nearest(ellipse, time);
      if (nearest == null) {
        return null;
      }
      double gap = ellipse.sigmas(nearest) - sigmas;
      if (gap <= TOUCH * sigmas || step == MOST_STEPS) {
        return new Contact(time, nearest);
      }
      pace = step == 0 ? pace(within, sigmas) + outline.speed() : pace;
      Place closest = requireNonNull(outline.nearest(Ellipse.of(ellipse.centre(), 1, 0, 1), time));
      time +=
          Math.max(
                  gap * ellipse.minor(),
                  closest.distance(ellipse.centre()) - sigmas * ellipse.major())
              / pace;
      if (!(time <= within)) {
        return null;
      }
    }
  }

  /** The path of least energy to a contact: the mean of the paths that end there. */
  List<Place> path(Contact contact) {
    if (contact.seconds == 0) {
      return List.of(place(), contact.place);
    }
    Ellipse end = at(contact.seconds);
    Coordinate white = end.whiten(contact.place);
    Place pull = end.plus(Place.ORIGIN, white.x / end.major(), white.y / end.minor());
    SimpleMatrix multiplier = new SimpleMatrix(now.dimension(), 1);
    multiplier.set(east, pull.x());
    multiplier.set(north, pull.y());
    List<Place> path = new ArrayList<>();
    for (int k = 0; k < WAYPOINTS; k++) {
      double time = contact.seconds * k / (WAYPOINTS - 1);
      Gaussian then = predicted(time);
      SimpleMatrix onward = motion.jacobian(then.centre(), contact.seconds - time);
      path.add(
          placeOf(then.mean().plus(then.covariance().mult(onward.transpose().mult(multiplier)))));
    }
    return path;
  }
}
