package io.risktrack.job.operator;

import io.risktrack.association.Area;
import io.risktrack.engine.stage.AreaStage;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.config.OperatorConfig;
import org.jspecify.annotations.Nullable;

/** The operator that assigns raw detections to tracks, area by area. */
public final class AreaOperator extends StageOperator<Area<Reading>> {
  private static final long serialVersionUID = 1L;

  public AreaOperator(OperatorConfig tracking) {
    super(tracking);
  }

  @Override
  StateFormat<Area<Reading>> format() {
    return StateFormat.ofAreas();
  }

  @Override
  @Nullable Stage<Area<Reading>> stage(Model model) {
    return model.association() == null ? null : new AreaStage(model);
  }

  @Override
  boolean isLarge(Area<Reading> area) {
    return area.size() > 0;
  }
}
