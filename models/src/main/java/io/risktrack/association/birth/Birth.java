package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import java.util.List;

/** The role that starts tentative tracks, during one step. */
public interface Birth<T> {
  /** Takes what the tracks have left of one scan. */
  default void afterScan(SensorState<T> sensor, SensorModel model, List<Leftover<T>> leftovers) {}

  /** Comes once all of the step's scans are done. */
  default void afterScans() {}
}
