package io.risktrack.job.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.FeedOrder;
import io.risktrack.engine.stage.FeedState;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.flink.operator.OrderingRule;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Ordering;
import java.util.function.Predicate;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerService;

/**
 * The job's rule of ordering, by which each key keeps its own time.
 *
 * <p>Its only clock is the watermark, which is not event time: a watermark of T says that the
 * source has read all that Kafka held at T on the wall clock. In a backlog it trails the time at
 * which the records were written, and under back-pressure or in an outage it stands still, so none
 * of those counts as silence.
 */
public record FeedRule(Ordering ordering) implements OrderingRule {
  /**
   * For this many records into a backlog, a step waits until the source has read everything that
   * was there, however it is spread over partitions. Beyond that the source's alignment has to do.
   */
  private static final int MAX_BACKLOG_WAIT = 200_000;

  /** A record read within this many milliseconds of the watermark is not part of a backlog. */
  private static final long CURRENT = 1000;

  /** After a restart, targets have at most this long to show that they are still there. */
  private static final long GRACE = 600_000;

  /** A key whose measurements must wait on is looked at again after this many milliseconds. */
  private static final long RECHECK = 500;

  /** Timers are rounded up to this many milliseconds. */
  private static final long TICK = 50;

  @Override
  public <S> Waiting<S> open(Timers<S> timers, StageOutput out) {
    return new Running<>(timers, out);
  }

  @Override
  public boolean isEventTime() {
    return false;
  }

  /**
   * It counts as having only just stopped waiting. Otherwise a watermark could get in between two
   * measurements of one step downstream, and pass for silence.
   */
  @Override
  public Reading passOn(Reading reading, long watermark) {
    return reading.arrivedNoEarlierThan(
        Math.max(0, watermark) + 1 - Ordering.millis(ordering.idle()));
  }

  private final class Running<S> implements Waiting<S> {
    private final InternalTimerService<VoidNamespace> silence;
    private final InternalTimerService<VoidNamespace> retention;
    private final InternalTimerService<VoidNamespace> absence;
    private final StageOutput out;
    private final long opened;
    private final long lateness = Math.round(ordering.lateness() * Times.SECOND);

    /** Sensors that are within the least wait of each other agree, whatever max_wait says. */
    private final long maxWait =
        Ordering.millis(
            Math.max(ordering.maxWait(), Math.max(ordering.lateness(), ordering.idle())));

    private final Predicate<Reading> settled = this::isSettled;
    private int backlog;

    Running(Timers<S> timers, StageOutput out) {
      this.silence = timers.named("silence", this::onSilence);
      this.retention = timers.named("retention", this::onRetention);
      this.absence = timers.named("absence", this::onAbsence);
      this.out = out;
      this.opened = silence.currentProcessingTime();
    }

    @Override
    public void deliver(ReorderBuffer<S> buffer, Envelope.Delivery delivery, Stage<S> stage) {
      FeedOrder<S> order = new FeedOrder<>(buffer, delivery.key(), stage, out);
      order.admit(delivery.reading(), maxWait);
      backlog =
          delivery.reading().arrival() - CURRENT < silence.currentWatermark()
              ? 0
              : Math.min(backlog + 1, MAX_BACKLOG_WAIT);
      order.release(lateness, silence.currentWatermark(), settled);
      if (!buffer.feed().silenceTimer) {
        buffer.feed().silenceTimer = true;
        set(silence, silentAt(buffer, stage));
      }
    }

    @Override
    public boolean event(ReorderBuffer<S> buffer, Envelope.Event event, Stage<S> stage) {
      buffer.flush(event.key(), stage, out);
      return stage.event(buffer.state(), event, out);
    }

    private boolean isSettled(Reading reading) {
      long watermark = silence.currentWatermark();
      return reading.arrival() <= watermark
          || (backlog == MAX_BACKLOG_WAIT && reading.time() / 1000 <= watermark);
    }

    private long silentAt(ReorderBuffer<S> buffer, Stage<S> stage) {
      return heardAt(buffer) + idle(buffer, stage);
    }

    private long heardAt(ReorderBuffer<S> buffer) {
      return Math.max(buffer.feed().arrival(), opened);
    }

    private long idle(ReorderBuffer<S> buffer, Stage<S> stage) {
      return Ordering.millis(ordering.idle()) + stage.gathering(buffer.state()) / 1000;
    }

    private long goneAt(ReorderBuffer<S> buffer, Stage<S> stage) {
      long kept = ordering.retentionMillis(stage.model());
      return Math.max(buffer.feed().arrival() + kept, opened + Math.min(kept, GRACE));
    }

    /** Timers are not moved as records come. One that fires early is set again. */
    private boolean onSilence(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
      FeedOrder<S> order = new FeedOrder<>(buffer, key, stage, out);
      FeedState feed = buffer.feed();
      long now = silence.currentWatermark();
      if (silentAt(buffer, stage) > now) {
        order.release(lateness, now, settled);
        set(silence, silentAt(buffer, stage));
        return false;
      }
      order.adoptAfterSilence(now - heardAt(buffer));
      order.flush(now, idle(buffer, stage));
      feed.silenceTimer = buffer.waiting() > 0;
      if (feed.silenceTimer) {
        set(silence, now + RECHECK);
      }
      if (!feed.retentionTimer) {
        feed.retentionTimer = true;
        set(retention, goneAt(buffer, stage));
      }
      if (!feed.absenceTimer) {
        onAbsence(buffer, key, stage);
      }
      return false;
    }

    /** Raises the alert of a silence, or sets a timer for it. */
    private boolean onAbsence(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
      FeedState feed = buffer.feed();
      long patience = buffer.waiting() > 0 ? 0 : stage.patience(buffer.state());
      long due = Math.max(feed.lastMeasured(), opened) + patience / 1000;
      feed.absenceTimer = patience > 0 && due > absence.currentWatermark();
      if (feed.absenceTimer) {
        set(absence, due);
      } else if (patience > 0) {
        stage.miss(buffer.state(), key, out);
      }
      return false;
    }

    private boolean onRetention(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
      FeedState feed = buffer.feed();
      feed.retentionTimer = goneAt(buffer, stage) > retention.currentWatermark();
      if (feed.retentionTimer) {
        set(retention, goneAt(buffer, stage));
      }
      return !feed.retentionTimer && new FeedOrder<>(buffer, key, stage, out).expire();
    }

    private void set(InternalTimerService<VoidNamespace> timers, long time) {
      timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time + Math.floorMod(-time, TICK));
    }
  }
}
