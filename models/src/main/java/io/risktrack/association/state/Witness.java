package io.risktrack.association.state;

import io.risktrack.association.coverage.PastScan;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import java.util.List;

/**
 * A sensor that is still reporting, as one step sees it.
 *
 * @param reach how far it may see
 * @param scans its recent ones, latest first
 */
public record Witness<T>(
    SensorState<T> sensor, SensorModel model, double reach, List<PastScan<T>> scans) {
  /** The same, as if it had given only the detections that one track took, and unexplained ones. */
  public Witness<T> of(long track) {
    return new Witness<>(
        sensor, model, reach, scans.stream().map(scan -> scan.of(track, model)).toList());
  }
}
