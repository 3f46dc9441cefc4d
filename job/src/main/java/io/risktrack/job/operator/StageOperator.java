package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.state.OutputRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link ReorderBuffer} for each key, and decides when its measurements have waited long
 * enough.
 *
 * <p>Its only clock is the watermark, which is not event time: a watermark of T says that the
 * source has read all that Kafka held at T on the wall clock. In a backlog it trails the time at
 * which the records were written, and under back-pressure or in an outage it stands still, so none
 * of those counts as silence.
 */
abstract class StageOperator<S> extends AbstractStreamOperator<OutputRecord>
    implements OneInputStreamOperator<Envelope, OutputRecord> {
  private static final long serialVersionUID = 1L;

  /**
   * For this many records into a backlog, a step waits until the source has read everything that
   * was there, however it is spread over partitions. Beyond that the source's alignment has to do.
   */
  private static final int MAX_BACKLOG_WAIT = 200_000;

  /** A record read within this many milliseconds of the watermark is not part of a backlog. */
  private static final long CURRENT = 1000;

  /** After a restart, targets have at most this long to show that they are still there. */
  private static final long GRACE = 600_000;

  /** Envelopes are taken this many at a time, and before each watermark and checkpoint. */
  private static final int BATCH = 32;

  /** A key with premature measurements is looked at again after this many milliseconds. */
  private static final long RECHECK = 500;

  /** Timers are rounded up to this many milliseconds. */
  private static final long TICK = 50;

  final OperatorConfig tracking;

  @SuppressWarnings("NullAway.Init")
  private transient List<Model> models;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, ModelMetrics> byModel;

  @SuppressWarnings("NullAway.Init")
  private transient Running running;

  StageOperator(OperatorConfig tracking) {
    this.tracking = tracking;
  }

  abstract StateFormat<ReorderBuffer<S>> format();

  /** Null for a model that has no such stage. */
  abstract @Nullable Stage<S> stage(Model model);

  /** Whether a state is so large that it should be stored only for a checkpoint. */
  abstract boolean isLarge(S state);

  /** Called with −1 before a key's state changes, and with 1 after. */
  void count(S state, ModelMetrics metrics, int sign) {}

  /** Called for each key whose model has been taken out of the job, before its state is dropped. */
  void abandon(S state, String model, String key, OperatorOutput out) {}

  /** Drops the state of every key whose model has been taken out of the job. Call it once open. */
  final void dropOrphans() throws IOException {
    List<String> orphans;
    try (Stream<String> keys =
        this.<String>getKeyedStateBackend().getKeys(BufferStore.NAME, VoidNamespace.INSTANCE)) {
      orphans =
          keys.filter(key -> !byModel.containsKey(SideOutputs.modelOf(key))).sorted().toList();
    }
    for (String key : orphans) {
      setCurrentKey(key);
      running.fire(key, (buffer, name, stage) -> {});
    }
  }

  final List<Model> models() {
    return models;
  }

  final ModelMetrics metrics(String model) {
    return requireNonNull(byModel.get(model));
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    super.initializeState(context);
    models = ModelText.parseAll(tracking.models());
    byModel =
        models.stream()
            .collect(
                Collectors.toMap(Model::name, model -> new ModelMetrics(getMetricGroup(), model)));
  }

  @Override
  public void open() throws Exception {
    super.open();
    running = new Running();
  }

  @Override
  public void processElement(StreamRecord<Envelope> element) throws IOException {
    running.add(element.getValue());
  }

  @Override
  public void processWatermark(Watermark watermark) throws Exception {
    running.drain();
    super.processWatermark(watermark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws IOException {
    running.drain();
    running.buffers.storeLarge();
  }

  /** All that exists only while the operator runs. */
  private final class Running {
    private final Map<String, Stage<S>> stages = new HashMap<>();
    private final BufferStore<S> buffers =
        new BufferStore<>(StageOperator.this, format(), StageOperator.this::isLarge);

    private final List<Object> keys = new ArrayList<>();
    private final List<Envelope> envelopes = new ArrayList<>();
    private final InternalTimerService<VoidNamespace> silence = timers("silence", this::onSilence);
    private final InternalTimerService<VoidNamespace> retention =
        timers("retention", this::onRetention);
    private final OperatorOutput out =
        new OperatorOutput(
            output,
            new OutputEncoder(tracking.formats(), tracking.covariance()),
            StageOperator.this::metrics);
    private final long opened = getProcessingTimeService().getCurrentProcessingTime();
    private final long lateness = Math.round(tracking.ordering().lateness() * Times.SECOND);
    private final Predicate<Reading> settled = this::isSettled;
    private int backlog;

    Running() {
      for (Model model : models) {
        Optional.ofNullable(stage(model)).ifPresent(stage -> stages.put(model.name(), stage));
      }
    }

    void add(Envelope envelope) throws IOException {
      keys.add(getCurrentKey());
      envelopes.add(envelope);
      if (envelopes.size() == BATCH) {
        drain();
      }
    }

    void drain() throws IOException {
      buffers.warm(keys);
      for (int i = 0; i < envelopes.size(); i++) {
        setCurrentKey(keys.get(i));
        take(envelopes.get(i), buffers.load(i));
      }
      keys.clear();
      envelopes.clear();
    }

    private void take(Envelope envelope, @Nullable ReorderBuffer<S> stored) throws IOException {
      Stage<S> stage = requireNonNull(stages.get(envelope.model()));
      ReorderBuffer<S> buffer = stored != null ? stored : new ReorderBuffer<>(stage.create());
      ModelMetrics metrics = metrics(envelope.model());
      count(buffer.state(), metrics, -1);
      boolean finished = false;
      if (envelope instanceof Envelope.Delivery delivery) {
        deliver(buffer, delivery, stage);
      } else if (envelope instanceof Envelope.Event event) {
        buffer.flush(event.key(), stage, out);
        finished = stage.event(buffer.state(), event, out);
      }
      count(buffer.state(), metrics, 1);
      buffers.store(finished ? null : buffer);
    }

    private void deliver(ReorderBuffer<S> buffer, Envelope.Delivery delivery, Stage<S> stage) {
      buffer.admit(delivery.reading(), delivery.key(), stage, out);
      backlog =
          delivery.reading().arrival() - CURRENT < silence.currentWatermark()
              ? 0
              : Math.min(backlog + 1, MAX_BACKLOG_WAIT);
      buffer.release(lateness, settled, delivery.key(), stage, out);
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
      return Ordering.millis(tracking.ordering().idle())
          + (stage.endOfStep(buffer.state(), 0) + 1) / 1000;
    }

    private long goneAt(ReorderBuffer<S> buffer, Stage<S> stage) {
      long kept = tracking.ordering().retentionMillis(stage.model());
      return Math.max(buffer.arrival() + kept, opened + Math.min(kept, GRACE));
    }

    /** Timers are not moved as records come. One that fires early is set again. */
    private void onSilence(ReorderBuffer<S> buffer, String key, Stage<S> stage) throws IOException {
      long now = silence.currentWatermark();
      if (silentAt(buffer, stage) > now) {
        buffer.release(lateness, settled, key, stage, out);
        set(silence, silentAt(buffer, stage));
      } else {
        buffer.adoptAfterSilence(now - heardAt(buffer));
        buffer.flush(now - idle(buffer, stage), key, stage, out);
        buffer.setSilenceTimer(buffer.waiting() > 0);
        if (buffer.hasSilenceTimer()) {
          set(silence, now + RECHECK);
        }
        if (!buffer.hasRetentionTimer()) {
          buffer.setRetentionTimer(true);
          set(retention, goneAt(buffer, stage));
        }
      }
      buffers.store(buffer);
    }

    private void onRetention(ReorderBuffer<S> buffer, String key, Stage<S> stage)
        throws IOException {
      buffer.setRetentionTimer(goneAt(buffer, stage) > retention.currentWatermark());
      if (buffer.hasRetentionTimer()) {
        set(retention, goneAt(buffer, stage));
      } else {
        buffers.store(buffer.expire(key, stage, out) ? null : buffer);
      }
    }

    private void set(InternalTimerService<VoidNamespace> timers, long time) {
      timers.registerEventTimeTimer(VoidNamespace.INSTANCE, time + Math.floorMod(-time, TICK));
    }

    private InternalTimerService<VoidNamespace> timers(String name, TimerAction<S> action) {
      return getInternalTimerService(
          name,
          VoidNamespaceSerializer.INSTANCE,
          new Triggerable<String, VoidNamespace>() {
            @Override
            public void onEventTime(InternalTimer<String, VoidNamespace> timer) throws IOException {
              fire(timer.getKey(), action);
            }

            @Override
            public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {}
          });
    }

    private void fire(String key, TimerAction<S> action) throws IOException {
      int separator = key.indexOf(SideOutputs.SEPARATOR);
      Stage<S> stage = stages.get(key.substring(0, separator));
      ReorderBuffer<S> buffer = buffers.load();
      if (buffer != null && stage == null) {
        abandon(buffer.state(), key.substring(0, separator), key.substring(separator + 1), out);
      }
      if (buffer == null || stage == null) {
        buffers.store(null);
        return;
      }
      ModelMetrics metrics = metrics(stage.model().name());
      count(buffer.state(), metrics, -1);
      action.fire(buffer, key.substring(separator + 1), stage);
      count(buffer.state(), metrics, 1);
    }
  }

  private interface TimerAction<S> {
    void fire(ReorderBuffer<S> buffer, String key, Stage<S> stage) throws IOException;
  }
}
