package io.risktrack.analysis.page;

import io.risktrack.sensor.Place;

/**
 * One record of a trail. A number that it lacks is NaN.
 *
 * @param x a longitude if it is on the globe, and y a latitude
 * @param identified whether it has an identity
 * @param json the whole record, or nothing once there is no more room for it
 */
record TrackPoint(long time, double x, double y, float cost, boolean identified, byte[] json) {
  /** About what the heap takes for one, apart from its record. */
  static final int BYTES = 56;

  private static final byte[] NONE = {};

  TrackPoint(long time, Place place) {
    this(time, place.x(), place.y(), Float.NaN, false, NONE);
  }

  boolean isPlaced() {
    return Double.isFinite(x + y);
  }

  boolean isWhole() {
    return json.length > 0;
  }

  TrackPoint bare() {
    return new TrackPoint(time, x, y, cost, identified, NONE);
  }
}
