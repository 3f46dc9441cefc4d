package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.tile.Tiling;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.JoinStage;
import io.risktrack.engine.stage.JoinState;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.state.OutputRecord;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The operator that joins each area's tiles into one picture, and gives its targets their ids. */
public final class JoinOperator extends AbstractStreamOperator<Envelope>
    implements OneInputStreamOperator<Envelope, Envelope> {
  private static final long serialVersionUID = 1L;

  private final OperatorConfig tracking;

  @SuppressWarnings("NullAway.Init")
  private transient Map<String, Running> models;

  @SuppressWarnings("NullAway.Init")
  private transient KeyedValues<JoinState> joiners;

  /** By key, the areas that have had a step since the last checkpoint. */
  @SuppressWarnings("NullAway.Init")
  private transient Map<Object, JoinStage> stages;

  @SuppressWarnings("NullAway.Init")
  private transient OutputEncoder writer;

  private long watermark;

  public JoinOperator(OperatorConfig tracking) {
    this.tracking = tracking;
  }

  @Override
  public void open() throws Exception {
    super.open();
    models = new HashMap<>();
    for (Model model : ModelText.parseAll(tracking.models())) {
      if (model.association() != null) {
        models.put(model.name(), new Running(model, Tiling.of(model.association())));
      }
    }
    joiners = new KeyedValues<>(this, StateFormat.ofJoins(), models.keySet());
    stages = new HashMap<>();
    writer = new OutputEncoder(tracking.formats(), false);
  }

  @Override
  public void processElement(StreamRecord<Envelope> element) throws IOException {
    Envelope envelope = element.getValue();
    Running running = requireNonNull(models.get(envelope.model()));
    JoinStage stage = stages.get(getCurrentKey());
    if (stage == null) {
      JoinState joiner = joiners.get();
      stage =
          new JoinStage(
              running.model,
              running.tiling,
              envelope.key(),
              joiner != null ? joiner : joiners.put(new JoinState()));
      stages.put(getCurrentKey(), stage);
    }
    stage.accept(envelope, running);
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    watermark = Math.max(watermark, mark.getTimestamp());
    super.processWatermark(mark);
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) throws IOException {
    stages.values().forEach(JoinStage::requireSettled);
    stages.clear();
    joiners.store();
  }

  /** One model's output. */
  private final class Running implements StageOutput {
    private final Model model;
    private final Tiling tiling;
    private final AlertMetrics alerts;
    private long clutter;

    Running(Model model, Tiling tiling) {
      this.model = model;
      this.tiling = tiling;
      MetricGroup group = ModelMetrics.group(getMetricGroup(), model.name());
      group.gauge("clutter", () -> clutter);
      alerts = new AlertMetrics(group);
    }

    /**
     * What is passed on counts as having only just stopped waiting. Otherwise a watermark could get
     * in between two measurements of one step downstream, and pass for silence.
     */
    @Override
    public void forward(Envelope envelope) {
      long earliest = watermark + 1 - Ordering.millis(tracking.ordering().idle());
      Envelope passed =
          envelope instanceof Envelope.Delivery delivery
              ? new Envelope.Delivery(
                  delivery.model(),
                  delivery.key(),
                  false,
                  delivery.reading().arrivedNoEarlierThan(earliest))
              : envelope;
      output.collect(new StreamRecord<>(passed));
    }

    @Override
    public void alert(TargetAlert alert) {
      alerts.count(alert.alert());
      output.collect(
          SideOutputs.ALERTS,
          new StreamRecord<>(OutputRecord.of(alert.target(), writer.alert(alert))));
    }

    @Override
    public void sensor(SensorEstimate estimate) {
      output.collect(
          SideOutputs.SENSORS,
          new StreamRecord<>(OutputRecord.of(estimate.sensor(), writer.sensor(estimate))));
    }

    @Override
    public void assignment(Measured detection) {
      output.collect(
          SideOutputs.ASSIGNMENTS,
          new StreamRecord<>(
              OutputRecord.of(detection.reading().sensor(), writer.assignment(detection))));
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
