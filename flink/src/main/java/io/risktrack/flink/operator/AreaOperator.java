package io.risktrack.flink.operator;

import io.risktrack.engine.stage.AreaStage;
import io.risktrack.engine.stage.AreaState;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.jspecify.annotations.Nullable;

/** The operator that puts each area's raw detections in order, and deals them out to its tiles. */
final class AreaOperator extends StageOperator<AreaState> {
  private static final long serialVersionUID = 1L;

  AreaOperator(GraphSetup setup, Outlets<?, ?, ?, ?, ?> outlets) {
    super(setup, outlets);
  }

  /**
   * In event time, association never counts as idle. Flink would move the tracks' watermark on to
   * the source's, and then ignore this path's for good, since it always trails that.
   */
  @Override
  public void processWatermarkStatus(WatermarkStatus status) throws Exception {
    if (!setup.rule().isEventTime()) {
      super.processWatermarkStatus(status);
    }
  }

  @Override
  StateFormat<ReorderBuffer<AreaState>> format() {
    return StateFormat.ofAreas();
  }

  @Override
  @Nullable Stage<AreaState> stage(Model model) {
    return model.association() == null ? null : new AreaStage(model, setup.assignments());
  }

  @Override
  boolean isLarge(AreaState area) {
    return area.isLarge();
  }
}
