package io.risktrack.formats.geo;

import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Earth;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;

/**
 * The plane in which a model tracks: the azimuthal equidistant projection of WGS 84 about an
 * origin.
 *
 * @param reach how far from the origin a place may be, in metres
 */
public record Frame(double lat, double lon, double reach) {
  /** At this distance, lengths across the line to the origin are 0.4% too long. */
  public static final double DEFAULT_REACH = 1_000_000;

  /**
   * A place in the frame.
   *
   * @param convergence what to subtract from a true bearing taken there to get the frame's
   */
  public record Projected(Place place, double convergence) {}

  /** A place on the globe, in degrees. */
  public record LatLon(double lat, double lon) {}

  public Projected project(double latitude, double longitude) {
    GeodesicData line =
        Geodesic.WGS84.Inverse(
            lat, lon, latitude, longitude, GeodesicMask.DISTANCE | GeodesicMask.AZIMUTH);
    return new Projected(
        Place.ORIGIN.toward(line.azi1, line.s12), Angles.wrap(line.azi2 - line.azi1, 360));
  }

  /** A place of the frame on the globe, with its {@link Projected#convergence}. */
  public record Unprojected(LatLon place, double convergence) {}

  public LatLon unproject(double x, double y) {
    return locate(x, y).place;
  }

  public Unprojected locate(double x, double y) {
    GeodesicData line =
        Geodesic.WGS84.Direct(lat, lon, Angles.bearing(x, y), StrictMath.hypot(x, y));
    return new Unprojected(new LatLon(line.lat2, line.lon2), line.azi2 - line.azi1);
  }

  /** The ground under the frame. */
  public Earth earth() {
    return Earth.at(Place.ORIGIN, lat);
  }
}
