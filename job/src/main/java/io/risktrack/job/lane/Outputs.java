package io.risktrack.job.lane;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import io.risktrack.track.Alert;

/** Receives what comes out of a stage. Only the rejects cannot be ignored. */
public interface Outputs {
  void reject(Reject reject);

  default void estimate(Emitted estimate) {}

  default void alert(Model model, String target, Alert alert) {}

  /**
   * A measurement went into a track.
   *
   * @param distance its innovation's squared Mahalanobis distance, or NaN if it had no prediction
   */
  default void used(Model model, Reading reading, Instrument instrument, double distance) {}

  /** Association has something for a track. */
  default void forward(Parcel parcel) {}

  /**
   * This many of a scan's detections joined no confirmed track, less the earlier ones that a track
   * brought with it on being confirmed. So it can be negative.
   */
  default void clutter(Model model, int count) {}
}
