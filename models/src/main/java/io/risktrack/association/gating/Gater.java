package io.risktrack.association.gating;

import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.scan.Scan;
import io.risktrack.association.state.TileStep;

/** The role that finds the tracks that a scan covers, and the detections that may be each one's. */
public interface Gater<T> {
  GatedScan<T> gate(TileStep<T> step, Scan<T> scan, SensorState<T> sensor, SensorModel model);
}
