package io.risktrack.association.state;

import io.risktrack.association.coverage.CoverageModel;
import io.risktrack.association.coverage.SensorState;
import io.risktrack.association.model.SensorModel;

/**
 * A sensor of bearings that is still reporting, as one step sees it.
 *
 * @param reach how far it may see
 */
public record BearingStation<T>(SensorState<T> state, SensorModel model, double reach) {
  /** The chance that its scan detects a target at this state, by place alone. */
  public double detection(TileStep<T> step, double[] target, double spread) {
    return CoverageModel.range(state.at, target) > reach + 2 * spread
        ? 0
        : state.coverage.detection(model, step.tile.pooledRates, state.at, target, spread);
  }
}
