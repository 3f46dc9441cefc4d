package io.risktrack.association.model;

import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Report;
import java.util.List;

/**
 * A report of no known target. One with no values says that its sensor looked, and saw nothing.
 *
 * @param serial tells it from every other detection of its area
 * @param payload whatever the caller wants back when the detection joins a track
 */
public record Detection<T>(long serial, Report report, T payload) {
  /** In microseconds. */
  public long time() {
    return report.time();
  }

  public Place at() {
    return report.at();
  }

  public boolean isEmpty() {
    return report.values().length == 0;
  }

  /** This detection or, if it is ambiguous, an unambiguous one for each side. */
  public List<Detection<T>> sides() {
    return Double.isNaN(report.mirror())
        ? List.of(this)
        : List.of(side(report.values()[0]), side(report.mirror()));
  }

  private Detection<T> side(double bearing) {
    double[] values = report.values().clone();
    values[0] = bearing;
    return new Detection<>(
        serial,
        new Report(report.sensor(), time(), at(), values, Double.NaN, report.metadata()),
        payload);
  }
}
