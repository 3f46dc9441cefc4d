package io.risktrack.engine.replay;

import io.risktrack.engine.stage.Envelope;
import java.util.function.Consumer;

/** Takes envelopes that are sorted by model, key and time. */
interface SortedConsumer extends Consumer<Envelope> {
  /** Processes what still waits. The end of a log ends no track. */
  void finish();
}
