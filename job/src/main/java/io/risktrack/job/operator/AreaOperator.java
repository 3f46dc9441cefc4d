package io.risktrack.job.operator;

import io.risktrack.association.Area;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.config.Tracking;
import io.risktrack.job.lane.AreaStage;
import io.risktrack.job.lane.Lane;
import io.risktrack.job.lane.Stage;
import io.risktrack.job.state.AreaSerializer;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.jspecify.annotations.Nullable;

/** The operator that assigns raw detections to tracks, area by area. */
public final class AreaOperator extends LaneOperator<Area<Reading>> {
  private static final long serialVersionUID = 1L;

  public AreaOperator(Tracking tracking) {
    super(tracking);
  }

  @Override
  ValueStateDescriptor<Lane<Area<Reading>>> descriptor() {
    return new ValueStateDescriptor<>("areas", new AreaSerializer());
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
