package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import java.util.List;

/** Receives what comes out of a stage. Only the rejects cannot be ignored. */
public interface StageOutput {
  /** Innovation ratios are capped, so that one outlier does not look like a model that misfits. */
  double MAX_INNOVATION_RATIO = 25;

  void reject(Reject reject);

  default void estimate(TargetEstimate estimate) {}

  /** An estimate of an earlier step, from later measurements too. */
  default void smoothed(TargetEstimate estimate) {}

  default void alert(TargetAlert alert) {}

  /** What has become of a detection, if the area's stage accounts for them. */
  default void assignment(Measured detection) {}

  /** What association has learnt of a sensor's offsets. */
  default void sensor(SensorEstimate estimate) {}

  /**
   * A filter has taken a step. The estimate is in the filter's own frame, and has an innovation for
   * each measurement.
   */
  default void stepped(List<Measurement> measurements, Estimate estimate) {}

  /**
   * A measurement went into a track.
   *
   * @param ratio its innovation's squared Mahalanobis distance for each value, which is 1 on
   *     average if the model fits. It is at most {@link #MAX_INNOVATION_RATIO}, or NaN if there was
   *     no prediction.
   */
  default void used(Model model, Instrument instrument, double ratio) {}

  /** Association has reached a limit, and some detections may count as clutter because of it. */
  default void warning(Model model, String message) {}

  /**
   * Association sends a measurement or an event on to a track, or something to its own next stage.
   */
  default void forward(Envelope envelope) {}

  /**
   * This many of a scan's detections joined no confirmed track, less the earlier ones that a track
   * brought with it on being confirmed. So it can be negative.
   */
  default void clutter(Model model, int count) {}
}
