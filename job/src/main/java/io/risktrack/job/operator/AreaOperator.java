package io.risktrack.job.operator;

import io.risktrack.association.Area;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.config.Tracking;
import io.risktrack.job.lane.AreaStage;
import io.risktrack.job.lane.Stage;
import io.risktrack.job.state.LaneFormat;
import org.jspecify.annotations.Nullable;

/** The operator that assigns raw detections to tracks, area by area. */
public final class AreaOperator extends LaneOperator<Area<Reading>> {
  private static final long serialVersionUID = 1L;

  public AreaOperator(Tracking tracking) {
    super(tracking);
  }

  @Override
  LaneFormat<Area<Reading>> format() {
    return LaneFormat.ofAreas();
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
