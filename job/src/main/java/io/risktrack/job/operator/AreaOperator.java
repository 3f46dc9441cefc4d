package io.risktrack.job.operator;

import io.risktrack.engine.stage.AreaStage;
import io.risktrack.engine.stage.AreaState;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.job.config.OperatorConfig;
import org.jspecify.annotations.Nullable;

/** The operator that puts each area's raw detections in order, and deals them out to its tiles. */
public final class AreaOperator extends StageOperator<AreaState> {
  private static final long serialVersionUID = 1L;

  public AreaOperator(OperatorConfig tracking) {
    super(tracking);
  }

  @Override
  StateFormat<ReorderBuffer<AreaState>> format() {
    return StateFormat.ofAreas();
  }

  @Override
  @Nullable Stage<AreaState> stage(Model model) {
    return model.association() == null ? null : new AreaStage(model, tracking.assignments());
  }

  @Override
  boolean isLarge(AreaState area) {
    return area.isLarge();
  }
}
