package io.risktrack.engine.replay;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Takes envelopes that are sorted by model, key and time through their stages, a buffer at a time.
 */
final class StageRunner<S> implements SortedConsumer {
  private final Function<String, Stage<S>> stageOf;
  private final long end;
  private final StageOutput out;
  private final Map<String, Stage<S>> stages = new HashMap<>();
  private @Nullable Open<S> open;

  private record Open<S>(Stage<S> stage, String key, ReorderBuffer<S> buffer) {}

  /** The function makes the stage of the model with a name. The log ends at a time. */
  StageRunner(Function<String, Stage<S>> stageOf, long end, StageOutput out) {
    this.stageOf = stageOf;
    this.end = end;
    this.out = out;
  }

  @Override
  public void accept(Envelope envelope) {
    Open<S> current = open;
    if (current == null
        || !current.key.equals(envelope.key())
        || !current.stage.model().name().equals(envelope.model())) {
      finish();
      Stage<S> stage = stages.computeIfAbsent(envelope.model(), stageOf);
      current = new Open<>(stage, envelope.key(), new ReorderBuffer<>(stage.create()));
      open = current;
    }
    if (envelope instanceof Envelope.Delivery delivery) {
      current.buffer.offer(delivery.reading(), current.key, current.stage, out);
      current.buffer.release(current.key, current.stage, out);
    } else if (envelope instanceof Envelope.Event event) {
      current.buffer.flush(current.key, current.stage, out);
      open = current.stage.event(current.buffer.state(), event, out) ? null : current;
    }
  }

  @Override
  public void finish() {
    if (open != null) {
      open.buffer.flush(open.key, open.stage, out);
      open.stage.reach(open.buffer.state(), open.key, end, out);
      open.stage.finish(open.buffer.state(), open.key, out);
      open = null;
    }
  }
}
