package io.risktrack.flink.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.track.Track;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerService;

/**
 * Takes each step once the stream's watermark has passed it. A key has one timer, for the next
 * thing that is due.
 *
 * @param retention the seconds of silence after which a key's state is freed; NaN to go by its
 *     model, and infinite to keep it until the end
 */
public record EventTimeRule(double retention) implements OrderingRule {
  @Override
  public <S> Waiting<S> open(Timers<S> timers, StageOutput out) {
    return new Running<>(timers, out);
  }

  @Override
  public boolean isEventTime() {
    return true;
  }

  private final class Running<S> implements Waiting<S> {
    private final InternalTimerService<VoidNamespace> timers;
    private final StageOutput out;

    Running(Timers<S> timers, StageOutput out) {
      this.timers = timers.named("due", this::onTimer);
      this.out = out;
    }

    @Override
    public void deliver(ReorderBuffer<S> buffer, Envelope.Delivery delivery, Stage<S> stage) {
      Reading reading = delivery.reading();
      // Such measurements come well ahead of their watermark, and need not wait for it.
      boolean sorted = stage.comesInOrder(delivery.key());
      // A reader that wakes from idleness cannot see that it is behind the others.
      if (!sorted && reading.time() < EventTime.reached(timers.currentWatermark())) {
        stage.reject(
            Reject.Reason.LATE,
            "it is behind the stream's watermark",
            delivery.key(),
            reading,
            out);
        timers.registerEventTimeTimer(VoidNamespace.INSTANCE, due(buffer, stage));
        return;
      }
      long before = due(buffer, stage);
      buffer.offer(reading, delivery.key(), stage, out);
      if (sorted) {
        buffer.release(delivery.key(), stage, out);
      }
      move(before, due(buffer, stage));
    }

    @Override
    public boolean event(ReorderBuffer<S> buffer, Envelope.Event event, Stage<S> stage) {
      timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, due(buffer, stage));
      buffer.flush(event.key(), stage, out);
      boolean over = stage.event(buffer.state(), event, out);
      if (!over) {
        timers.registerEventTimeTimer(VoidNamespace.INSTANCE, due(buffer, stage));
      }
      return over;
    }

    private boolean onTimer(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
      boolean ends = timers.currentWatermark() >= EventTime.END;
      long reached = EventTime.reached(timers.currentWatermark());
      buffer.releaseUpTo(ends ? Long.MAX_VALUE : reached - 1, kept(stage), key, stage, out);
      if (buffer.lapse(buffer.earliest(reached), kept(stage), key, stage, out)
          && buffer.waiting() == 0) {
        return true;
      }
      stage.reach(buffer.state(), key, buffer.earliest(reached), out);
      if (ends) {
        stage.finish(buffer.state(), key, out);
        return true;
      }
      timers.registerEventTimeTimer(VoidNamespace.INSTANCE, due(buffer, stage));
      return false;
    }

    /** The watermark at which there is next something to do. Measurements that wait come first. */
    private long due(ReorderBuffer<S> buffer, Stage<S> stage) {
      long next = buffer.waiting() > 0 ? buffer.nextStepEnd(stage) + 1 : Long.MAX_VALUE;
      long own = stage.nextDue(buffer.state());
      if (buffer.lastStepEnd() != Track.NEVER) {
        own = Math.min(own, buffer.lastStepEnd() + kept(stage));
      }
      return EventTime.reaching(buffer.earliest(own) < own ? next : own);
    }

    /** The retention, in microseconds. */
    private long kept(Stage<S> stage) {
      double seconds = Double.isNaN(retention) ? stage.model().retention() : retention;
      return Math.min(Math.round(1e6 * seconds), ReorderBuffer.FOR_EVER);
    }

    private void move(long from, long to) {
      if (from != to) {
        timers.deleteEventTimeTimer(VoidNamespace.INSTANCE, from);
        timers.registerEventTimeTimer(VoidNamespace.INSTANCE, to);
      }
    }
  }
}
