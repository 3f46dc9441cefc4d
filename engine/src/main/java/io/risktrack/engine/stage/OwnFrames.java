package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Row;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import io.risktrack.track.Alert;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Takes readings into a track's own frame, and its estimates out of it. Use one for each thread.
 */
public final class OwnFrames {
  private final Model model;
  private final int east;
  private final int north;

  /** The indices of the state's vectors in the plane, each as its x and its y. */
  private final List<int[]> vectors;

  private final Estimate local;

  /** A reading's distance is asked for before it is projected, and a geodesic is costly. */
  private @Nullable Projection last;

  private record Projection(Place given, MovingFrame frame, Frame.Projected at) {}

  public OwnFrames(Model model) {
    this.model = model;
    List<String> state = model.state();
    east = state.indexOf(Row.X);
    north = state.indexOf(Row.Y);
    vectors =
        List.of(new int[] {east, north}, new int[] {state.indexOf("vx"), state.indexOf("vy")});
    local = new Estimate(state.size());
  }

  /** A frame that touches the globe at a reading's place: its target's, or else its sensor's. */
  public MovingFrame around(Reading reading) {
    Place place = place(reading);
    return MovingFrame.at(place.y(), place.x());
  }

  /** How far that place is from where a frame touches. */
  double distance(Reading reading, MovingFrame frame) {
    return locate(reading, frame).place().distance(frame.plane());
  }

  private Frame.Projected locate(Reading reading, MovingFrame frame) {
    Place given = place(reading);
    if (last == null || !last.given.equals(given) || !last.frame.equals(frame)) {
      last = new Projection(given, frame, frame.project(given.y(), given.x()));
    }
    return last.at;
  }

  public Reading project(Reading reading, MovingFrame frame) {
    Frame.Projected at = locate(reading, frame);
    Station station = model.stations().find(reading.sensor());
    double[] values = reading.values().clone();
    for (int i = 0; station != null && i < Math.min(values.length, station.fields().size()); i++) {
      values[i] =
          switch (station.fields().get(i)) {
            case Row.X -> at.place().x();
            case Row.Y -> at.place().y();
            case Row.BEARING, Row.COURSE -> Angles.compass(values[i] - at.convergence());
            default -> values[i];
          };
    }
    Place velocity = reading.metadata().velocity();
    Place reference = reading.metadata().reference();
    Place level =
        reference == null ? Place.ORIGIN : frame.project(reference.y(), reference.x()).place();
    return reading
        .with(values, Angles.compass(reading.mirror() - at.convergence()))
        .from(
            at.place(),
            reading
                .metadata()
                .with(
                    velocity == null || velocity.equals(Place.ORIGIN)
                        ? velocity
                        : MovingFrame.turned(velocity, -at.convergence()),
                    reference == null ? null : new Place(level.x(), level.y(), reference.z())));
  }

  MovingFrame follow(MovingFrame frame, Estimate estimate) {
    return frame.rolledTo(new Place(estimate.mean()[east], estimate.mean()[north]));
  }

  /** An estimate at the point of contact, as seen from there. It is valid until the next call. */
  Estimate localised(Estimate estimate, MovingFrame frame) {
    local.set(estimate);
    localise(local.mean(), frame);
    turnCovariance(local.covariance(), local.mean().length, frame);
    return local;
  }

  /** A belief near the point of contact, as seen from there. */
  Gaussian localised(Gaussian belief, MovingFrame frame) {
    double[] mean = Matrices.elements(belief.mean());
    mean[east] -= frame.plane().x();
    mean[north] -= frame.plane().y();
    turn(mean, 0, 1, frame);
    double[] covariance = Matrices.elements(belief.covariance());
    turnCovariance(covariance, mean.length, frame);
    return new Gaussian(
        Matrices.column(mean), new SimpleMatrix(mean.length, mean.length, true, covariance));
  }

  static Lookout localised(Lookout lookout, MovingFrame frame) {
    Place offset = Vectors.plus(lookout.place(), -1, frame.plane());
    Place velocity = lookout.velocity();
    return new Lookout(
        frame.eastNorth(offset.x(), offset.y()),
        velocity == null ? null : frame.eastNorth(velocity.x(), velocity.y()));
  }

  private void turnCovariance(double[] covariance, int size, MovingFrame frame) {
    for (int i = 0; i < size; i++) {
      turn(covariance, i * size, 1, frame);
    }
    for (int i = 0; i < size; i++) {
      turn(covariance, i, size, frame);
    }
  }

  Alert localised(Alert alert, MovingFrame frame) {
    double[] state = alert.state().stream().mapToDouble(Double::doubleValue).toArray();
    if (state.length != local.mean().length) {
      return alert;
    }
    localise(state, frame);
    return alert.with(Arrays.stream(state).boxed().toList());
  }

  private void localise(double[] state, MovingFrame frame) {
    turn(state, 0, 1, frame);
    state[east] = 0;
    state[north] = 0;
  }

  /** Turns a state that lies in an array from an index on, with a stride. */
  private void turn(double[] array, int first, int stride, MovingFrame frame) {
    for (int[] vector : vectors) {
      Place turned =
          frame.eastNorth(array[first + stride * vector[0]], array[first + stride * vector[1]]);
      array[first + stride * vector[0]] = turned.x();
      array[first + stride * vector[1]] = turned.y();
    }
  }

  private Place place(Reading reading) {
    return isPosition(reading)
        ? new Place(reading.values()[0], reading.values()[1])
        : reading.place();
  }

  private boolean isPosition(Reading reading) {
    Station station = model.stations().find(reading.sensor());
    return station != null && station.isPosition() && reading.values().length > 1;
  }

  /** Whether a reading has a place in some frame, as a depth or a voltage has not. */
  boolean isPlaced(Reading reading) {
    Station station = model.stations().find(reading.sensor());
    return station != null && station.isPlaced() && !reading.inOwnFrame();
  }
}
