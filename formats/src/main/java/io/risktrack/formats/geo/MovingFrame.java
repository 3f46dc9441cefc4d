package io.risktrack.formats.geo;

import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Earth;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;

/**
 * A plane that touches the globe at one point, and is rolled along under a track. Near that point
 * nothing is distorted, and a straight line in the plane is a geodesic. Rolling changes no
 * coordinates in the plane, so a filter's state goes on as it is.
 *
 * @param globe the frame about the point of contact, with true north up
 * @param plane the point of contact in the plane
 * @param turn what to subtract from a true bearing at that point to get the plane's, in degrees
 */
public record MovingFrame(Frame globe, Place plane, double turn) {
  /** A plane whose origin touches here, with north up. */
  public static MovingFrame at(double lat, double lon) {
    return new MovingFrame(new Frame(lat, lon, Frame.DEFAULT_REACH), Place.ORIGIN, 0);
  }

  public Frame.Projected project(double lat, double lon) {
    Frame.Projected near = globe.project(lat, lon);
    Place offset = turned(near.place(), -turn);
    return new Frame.Projected(
        new Place(plane.x() + offset.x(), plane.y() + offset.y()), near.convergence() + turn);
  }

  /** Rolls until this point of the plane touches. */
  public MovingFrame rolledTo(Place point) {
    double azimuth = Angles.bearing(point.x() - plane.x(), point.y() - plane.y()) + turn;
    GeodesicData line =
        Geodesic.WGS84.Direct(globe.lat(), globe.lon(), azimuth, point.distance(plane));
    return new MovingFrame(
        new Frame(line.lat2, line.lon2, globe.reach()),
        point,
        Angles.wrap(turn + line.azi2 - line.azi1, 360));
  }

  /** A vector of the plane, as east and north at the point of contact. */
  public Place eastNorth(double x, double y) {
    return turned(new Place(x, y), turn);
  }

  /** A vector turned about the vertical, by degrees. */
  public static Place turned(Place vector, double clockwise) {
    double sin = Angles.sin(clockwise);
    double cos = Angles.cos(clockwise);
    return new Place(
        vector.x() * cos + vector.y() * sin, vector.y() * cos - vector.x() * sin, vector.z());
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(new double[] {globe.lat(), globe.lon(), plane.x(), plane.y(), turn}, out);
  }

  public static MovingFrame read(DataInput in) throws IOException {
    double[] stored = Binary.readDoubles(in);
    return new MovingFrame(
        at(stored[0], stored[1]).globe, new Place(stored[2], stored[3]), stored[4]);
  }

  /** The ground under the plane. */
  public Earth earth() {
    return Earth.at(plane, globe.lat());
  }
}
