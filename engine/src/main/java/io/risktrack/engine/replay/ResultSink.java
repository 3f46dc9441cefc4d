package io.risktrack.engine.replay;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Receives a replay's results. Estimates come in order of model, target and time, and may be kept.
 */
public interface ResultSink {
  /** A measurement has been read. The target is null if it goes to association. */
  default void measurement(Model model, @Nullable String target, Reading reading) {}

  /** A detection has joined a track, or is clutter. Clutter comes some scans late. */
  default void assignment(Measured detection) {}

  /** The log has been read and tracking starts. The models now have their final origins. */
  default void start(List<Model> models) throws IOException {}

  default void estimate(TargetEstimate estimate) {}

  /** A smoothed estimate. These come in the same order, each some time after its step's own. */
  default void smoothed(TargetEstimate estimate) {}

  default void alert(TargetAlert alert) {}

  /** A sensor's offsets. These come in order of model, area and time, before any estimate. */
  default void sensor(SensorEstimate estimate) {}

  default void reject(Reject reject) {}

  /** Every result has been given. The sink may add scores and warnings to the summary. */
  default void finish(Summary summary) {}
}
