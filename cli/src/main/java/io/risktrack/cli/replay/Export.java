package io.risktrack.cli.replay;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.Reject;
import io.risktrack.track.Alert;
import java.io.Closeable;

/** A further form of a replay's results. Estimates come in order of model, target and time. */
interface Export extends Closeable {
  void estimate(Emitted estimate);

  void alert(Model model, String target, Alert alert);

  default void reject(Reject reject) {}
}
