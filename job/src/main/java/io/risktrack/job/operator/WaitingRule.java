package io.risktrack.job.operator;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.Ordering;
import java.util.function.Predicate;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.InternalTimerService;

/**
 * Decides when a key's measurements have waited long enough, and when its state is freed.
 *
 * <p>Its only clock is the watermark, which is not event time: a watermark of T says that the
 * source has read all that Kafka held at T on the wall clock. In a backlog it trails the time at
 * which the records were written, and under back-pressure or in an outage it stands still, so none
 * of those counts as silence.
 */
final class WaitingRule<S> {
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

  private final Ordering ordering;
  private final InternalTimerService<VoidNamespace> silence;
  private final InternalTimerService<VoidNamespace> retention;
  private final InternalTimerService<VoidNamespace> absence;
  private final StageOutput out;
  private final long opened;
  private final long lateness;
  private final long maxWait;
  private final Predicate<Reading> settled = this::isSettled;
  private int backlog;

  WaitingRule(
      Ordering ordering,
      InternalTimerService<VoidNamespace> silence,
      InternalTimerService<VoidNamespace> retention,
      InternalTimerService<VoidNamespace> absence,
      StageOutput out) {
    this.absence = absence;
    this.ordering = ordering;
    this.silence = silence;
    this.retention = retention;
    this.out = out;
    // Sensors that are within the least wait of each other agree, whatever max_wait says.
    this.maxWait =
        Ordering.millis(
            Math.max(ordering.maxWait(), Math.max(ordering.lateness(), ordering.idle())));
    this.opened = silence.currentProcessingTime();
    this.lateness = Math.round(ordering.lateness() * Times.SECOND);
  }

  void deliver(ReorderBuffer<S> buffer, Envelope.Delivery delivery, Stage<S> stage) {
    buffer.admit(delivery.reading(), maxWait, delivery.key(), stage, out);
    backlog =
        delivery.reading().arrival() - CURRENT < silence.currentWatermark()
            ? 0
            : Math.min(backlog + 1, MAX_BACKLOG_WAIT);
    buffer.release(lateness, silence.currentWatermark(), settled, delivery.key(), stage, out);
    if (!buffer.hasSilenceTimer()) {
      buffer.setSilenceTimer(true);
      set(silence, silentAt(buffer, stage));
    }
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
    return Math.max(buffer.arrival(), opened);
  }

  private long idle(ReorderBuffer<S> buffer, Stage<S> stage) {
    return Ordering.millis(ordering.idle()) + stage.gathering(buffer.state()) / 1000;
  }

  private long goneAt(ReorderBuffer<S> buffer, Stage<S> stage) {
    long kept = ordering.retentionMillis(stage.model());
    return Math.max(buffer.arrival() + kept, opened + Math.min(kept, GRACE));
  }

  /** Timers are not moved as records come. One that fires early is set again. */
  void onSilence(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
    long now = silence.currentWatermark();
    if (silentAt(buffer, stage) > now) {
      buffer.release(lateness, now, settled, key, stage, out);
      set(silence, silentAt(buffer, stage));
    } else {
      buffer.adoptAfterSilence(now - heardAt(buffer));
      buffer.flush(now, idle(buffer, stage), key, stage, out);
      buffer.setSilenceTimer(buffer.waiting() > 0);
      if (buffer.hasSilenceTimer()) {
        set(silence, now + RECHECK);
      }
      if (!buffer.hasRetentionTimer()) {
        buffer.setRetentionTimer(true);
        set(retention, goneAt(buffer, stage));
      }
      if (!buffer.hasAbsenceTimer()) {
        onAbsence(buffer, key, stage);
      }
    }
  }

  /** Raises the alert of a silence, or sets a timer for it. */
  void onAbsence(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
    long patience = buffer.waiting() > 0 ? 0 : stage.patience(buffer.state());
    long due = Math.max(buffer.lastMeasured(), opened) + patience / 1000;
    buffer.setAbsenceTimer(patience > 0 && due > absence.currentWatermark());
    if (buffer.hasAbsenceTimer()) {
      set(absence, due);
    } else if (patience > 0) {
      stage.miss(buffer.state(), key, out);
    }
  }

  /** Returns whether the key's state can be dropped. */
  boolean onRetention(ReorderBuffer<S> buffer, String key, Stage<S> stage) {
    buffer.setRetentionTimer(goneAt(buffer, stage) > retention.currentWatermark());
    if (buffer.hasRetentionTimer()) {
      set(retention, goneAt(buffer, stage));
    }
    return !buffer.hasRetentionTimer() && buffer.expire(key, stage, out);
  }

  private void set(InternalTimerService<VoidNamespace> timers, long time) {
    timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time + Math.floorMod(-time, TICK));
  }
}
