package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.format.OutputEncoder;
import io.risktrack.job.state.OutputRecord;
import io.risktrack.sensor.Instrument;
import java.util.function.Function;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Writes a stage's results to an operator's outputs, and counts them. The records have no
 * timestamp, so Kafka dates them now: the time of an old log would have retention delete them at
 * once.
 */
final class OperatorOutput implements StageOutput {
  private final Output<StreamRecord<OutputRecord>> output;
  private final OutputEncoder writer;

  private final Function<String, ModelMetrics> metrics;

  OperatorOutput(
      Output<StreamRecord<OutputRecord>> output,
      OutputEncoder writer,
      Function<String, ModelMetrics> metrics) {
    this.output = output;
    this.writer = writer;
    this.metrics = metrics;
  }

  @Override
  public void estimate(TargetEstimate result) {
    metrics.apply(result.model().name()).estimate(result);
    output.collect(new StreamRecord<>(OutputRecord.of(result.target(), writer.estimate(result))));
  }

  @Override
  public void smoothed(TargetEstimate result) {
    output.collect(
        SideOutputs.SMOOTHED,
        new StreamRecord<>(OutputRecord.of(result.target(), writer.smoothed(result))));
  }

  @Override
  public void alert(TargetAlert alert) {
    metrics.apply(alert.model()).alerts.count(alert.alert());
    write(alert);
  }

  /** Writes an alert without counting it, as for a model that the job no longer has. */
  void write(TargetAlert alert) {
    output.collect(
        SideOutputs.ALERTS,
        new StreamRecord<>(OutputRecord.of(alert.target(), writer.alert(alert))));
  }

  @Override
  public void reject(Reject reject) {
    metrics.apply(requireNonNull(reject.model())).reject(reject.reason());
    output.collect(
        SideOutputs.REJECTS,
        new StreamRecord<>(OutputRecord.of(reject.target(), writer.reject(reject))));
  }

  @Override
  public void used(Model model, Instrument instrument, double ratio) {
    metrics.apply(model.name()).used(instrument, ratio);
  }

  @Override
  public void forward(Envelope envelope) {
    output.collect(
        envelope instanceof AssociationEnvelope.ToTile
            ? SideOutputs.TILE_SCANS
            : envelope instanceof Envelope.Complaint
                ? SideOutputs.COMPLAINTS
                : SideOutputs.MANIFESTS,
        new StreamRecord<>(envelope));
  }
}
