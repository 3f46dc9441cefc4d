package io.risktrack.flink.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.record.Reading;
import java.io.Serializable;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerService;

/** Decides when a key's measurements have waited long enough, and when its state is freed. */
public interface OrderingRule extends Serializable {
  /** Starts the rule in one subtask of one operator. */
  <S> Waiting<S> open(Timers<S> timers, StageOutput out);

  /**
   * Whether watermarks are in the measurements' own time. The operators then hold theirs back
   * behind all that they may yet emit, and take the last as an {@link EventTime#end}.
   */
  boolean isEventTime();

  /** A measurement that association passes on to its target, under a watermark. */
  default Reading passOn(Reading reading, long watermark) {
    return reading;
  }

  /** The rule at work. Its calls are for the operator's current key. */
  interface Waiting<S> {
    void deliver(ReorderBuffer<S> buffer, Envelope.Delivery delivery, Stage<S> stage);

    /** Association has confirmed or ended the track. Returns whether the state can be dropped. */
    boolean event(ReorderBuffer<S> buffer, Envelope.Event event, Stage<S> stage);
  }

  /** Gives the operator's timers of event time. Savepoints find them by their names. */
  interface Timers<S> {
    InternalTimerService<VoidNamespace> named(String name, TimerAction<S> action);
  }

  /** What a timer does. */
  interface TimerAction<S> {
    /** Returns whether the key's state can be dropped. */
    boolean fire(ReorderBuffer<S> buffer, String key, Stage<S> stage);
  }
}
