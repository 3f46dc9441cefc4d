package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.Stage;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.state.OutputRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * Keeps a {@link ReorderBuffer} for each key, and feeds it to its model's stage as the {@link
 * WaitingRule} allows.
 */
abstract class StageOperator<S> extends AbstractStreamOperator<OutputRecord>
    implements OneInputStreamOperator<Envelope, OutputRecord> {
  private static final long serialVersionUID = 1L;

  /** Envelopes are taken this many at a time, and before each watermark and checkpoint. */
  private static final int BATCH = 32;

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

    private final OperatorOutput out =
        new OperatorOutput(
            output,
            new OutputEncoder(tracking.formats(), tracking.covariance()),
            StageOperator.this::metrics);
    private final WaitingRule<S> waiting =
        new WaitingRule<>(
            tracking.ordering(),
            timers("silence", this::onSilence),
            timers("retention", this::onRetention),
            timers("absence", this::onAbsence),
            out);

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
        waiting.deliver(buffer, delivery, stage);
      } else if (envelope instanceof Envelope.Event event) {
        buffer.flush(event.key(), stage, out);
        finished = stage.event(buffer.state(), event, out);
      }
      count(buffer.state(), metrics, 1);
      buffers.store(finished ? null : buffer);
    }

    private void onSilence(ReorderBuffer<S> buffer, String key, Stage<S> stage) throws IOException {
      waiting.onSilence(buffer, key, stage);
      buffers.store(buffer);
    }

    private void onAbsence(ReorderBuffer<S> buffer, String key, Stage<S> stage) throws IOException {
      waiting.onAbsence(buffer, key, stage);
      buffers.store(buffer);
    }

    private void onRetention(ReorderBuffer<S> buffer, String key, Stage<S> stage)
        throws IOException {
      if (waiting.onRetention(buffer, key, stage)) {
        buffers.store(null);
      } else if (!buffer.hasRetentionTimer()) {
        buffers.store(buffer);
      }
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
