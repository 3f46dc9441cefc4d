package io.risktrack.sensor.report;

import io.risktrack.sensor.Place;

/**
 * What a record says, in a model's frame and with its offsets and scales taken out.
 *
 * @param sensor the name of the very sensor, where one instrument stands for many
 * @param time in microseconds
 * @param values in the order of the sensor's fields, with NaN for an optional one that is missing
 * @param mirror the other bearing of a sensor that cannot tell port from starboard, or NaN
 */
public record Report(
    String sensor,
    long time,
    Place at,
    double[] values,
    double mirror,
    MeasurementMetadata metadata) {
  /** The same sensor's, from the same place. */
  public Report with(long otherTime, double[] otherValues, MeasurementMetadata other) {
    return new Report(sensor, otherTime, at, otherValues, mirror, other);
  }
}
