package io.risktrack.association.birth;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.state.TileStep;
import java.util.Collection;
import java.util.List;

/** The role that starts tentative tracks. A way of doing so overrides one of the two methods. */
public interface Birth<T> {
  /** Takes what the tracks have left of one scan. */
  default void afterScan(TileStep<T> step, SensorModel model, List<Leftover<T>> leftovers) {}

  /** Takes the sensors that have reported in a step, once all of its scans are done. */
  default void afterStep(TileStep<T> step, Collection<SensorState<T>> reported) {}
}
