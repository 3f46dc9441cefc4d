package io.risktrack.association;

import io.risktrack.sensor.Place;
import java.util.List;

/**
 * A measurement of no known target.
 *
 * @param serial tells it from every other detection of its area
 * @param time in microseconds
 * @param at where the sensor was
 * @param mirror the other bearing of a sensor that cannot tell port from starboard, or NaN
 * @param payload whatever the caller wants back when the detection joins a track
 */
public record Detection<T>(
    long serial, long time, Place at, double[] values, double mirror, T payload) {
  /** This detection or, if it is ambiguous, an unambiguous one for each side. */
  List<Detection<T>> sides() {
    if (Double.isNaN(mirror)) {
      return List.of(this);
    }
    double[] mirrored = values.clone();
    mirrored[0] = mirror;
    return List.of(
        new Detection<>(serial, time, at, values, Double.NaN, payload),
        new Detection<>(serial, time, at, mirrored, Double.NaN, payload));
  }
}
