package io.risktrack.flink.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.tile.Tiling;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.JoinStage;
import io.risktrack.engine.stage.JoinState;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.record.Reject;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The operator that joins each area's tiles into one picture, and gives its targets their ids. */
final class JoinOperator extends AbstractStreamOperator<Envelope>
    implements OneInputStreamOperator<Envelope, Envelope> {
  private static final long serialVersionUID = 1L;

  private final GraphSetup setup;
  private final Outlets<?, ?, ?, ?, ?> outlets;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, Running> models;

  @SuppressWarnings("NullAway.Init")
  private transient KeyedValues<JoinState> joiners;

  /** By key, the areas that have had a step since the last checkpoint. */
  @SuppressWarnings("NullAway.Init")
  private transient Map<Object, JoinStage> stages;

  /** By key, what the other areas hold the watermark back by, in event time. */
  @SuppressWarnings("NullAway.Init")
  private transient Map<Object, JoinState.Hold> holds;

  private long watermark = Long.MIN_VALUE;
  private long emitted = Long.MIN_VALUE;

  JoinOperator(GraphSetup setup, Outlets<?, ?, ?, ?, ?> outlets) {
    this.setup = setup;
    this.outlets = outlets;
  }

  @Override
  public void open() throws Exception {
    super.open();
    models = new HashMap<>();
    for (Model model : SharedModels.of(setup.models())) {
      if (model.association() != null) {
        models.put(model.name(), new Running(model, Tiling.of(model.association())));
      }
    }
    joiners = new KeyedValues<>(this, StateFormat.ofJoins(), models.keySet());
    stages = new HashMap<>();
    holds = new HashMap<>();
    for (String key : setup.rule().isEventTime() ? joiners.keys() : List.<String>of()) {
      setCurrentKey(key);
      stage();
    }
  }

  @Override
  public void processElement(StreamRecord<Envelope> element) throws IOException {
    stage().accept(element.getValue(), requireNonNull(models.get(element.getValue().model())));
  }

  /** Of the current key's area. */
  private JoinStage stage() throws IOException {
    String key = (String) getCurrentKey();
    JoinStage stage = stages.get(key);
    if (stage == null) {
      Running running = requireNonNull(models.get(SideOutputs.modelOf(key)));
      JoinState joiner = joiners.get();
      stage =
          new JoinStage(
              running.model,
              running.tiling,
              key.substring(running.model.name().length() + 1),
              joiner != null ? joiner : joiners.put(new JoinState()));
      stages.put(key, stage);
    }
    return stage;
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    watermark = mark.getTimestamp();
    boolean ends = watermark >= EventTime.END;
    if (setup.rule().isEventTime() && ends) {
      finishAreas();
    }
    long held = setup.rule().isEventTime() && !ends ? held() : watermark;
    if (held > emitted) {
      emitted = held;
      super.processWatermark(new Watermark(held));
    }
  }

  /** A track that is confirmed later brings its earlier detections, which must not be late. */
  private long held() {
    long reached = EventTime.reached(watermark);
    noteHolds();
    holds.values().removeIf(hold -> hold.until() < reached);
    long oldest =
        holds.values().stream().mapToLong(JoinState.Hold::since).reduce(reached, Math::min);
    return EventTime.heldBack(watermark, reached - Math.max(oldest, -EventTime.FARTHEST));
  }

  private void noteHolds() {
    if (setup.rule().isEventTime()) {
      stages.forEach((key, stage) -> holds.put(key, stage.hold()));
    }
  }

  private void finishAreas() throws IOException {
    for (String key : joiners.keys()) {
      setCurrentKey(key);
      stage().finish(requireNonNull(models.get(SideOutputs.modelOf(key))));
      joiners.remove();
    }
    stages.clear();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws IOException {
    stages.values().forEach(JoinStage::requireSettled);
    noteHolds();
    stages.clear();
    joiners.store();
  }

  /** One model's output. */
  private final class Running implements StageOutput {
    private final Model model;
    private final Tiling tiling;
    private final AlertMetrics alerts;
    private final Consumer<TargetAlert> alertsOut = outlets.alerts().open(output);
    private final Consumer<SensorEstimate> sensors = outlets.sensors().open(output);
    private final Consumer<Measured> assignments = outlets.assignments().open(output);
    private long clutter;

    Running(Model model, Tiling tiling) {
      this.model = model;
      this.tiling = tiling;
      MetricGroup group = ModelMetrics.group(getMetricGroup(), model.name());
      group.gauge("clutter", () -> clutter);
      alerts = new AlertMetrics(group);
    }

    @Override
    public void forward(Envelope envelope) {
      Envelope passed =
          envelope instanceof Envelope.Delivery delivery
              ? new Envelope.Delivery(
                  delivery.model(),
                  delivery.key(),
                  false,
                  setup.rule().passOn(delivery.reading(), watermark))
              : envelope;
      output.collect(new StreamRecord<>(passed));
    }

    @Override
    public void alert(TargetAlert alert) {
      alerts.count(alert.alert());
      alertsOut.accept(alert);
    }

    @Override
    public void sensor(SensorEstimate estimate) {
      sensors.accept(estimate);
    }

    @Override
    public void assignment(Measured detection) {
      assignments.accept(detection);
    }

    @Override
    public void clutter(Model of, int count) {
      clutter += count;
    }

    @Override
    public void reject(Reject reject) {
      throw new IllegalStateException("The join rejects nothing");
    }
  }
}
