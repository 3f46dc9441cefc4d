package io.risktrack.flink.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.streaming.api.operators.Output;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Writes a stage's results to an operator's outputs, and counts them. */
final class OperatorOutput implements StageOutput {
  private final Output<StreamRecord<Envelope>> output;
  private final Consumer<TargetEstimate> estimates;
  private final Consumer<TargetEstimate> smoothed;
  private final Consumer<TargetAlert> alerts;
  private final Consumer<Reject> rejects;
  private final Function<String, ModelMetrics> metrics;

  OperatorOutput(
      Output<StreamRecord<Envelope>> output,
      Outlets<?, ?, ?, ?, ?> outlets,
      Function<String, ModelMetrics> metrics) {
    this.output = output;
    this.estimates = outlets.estimates().open(output);
    this.smoothed = outlets.smoothed().open(output);
    this.alerts = outlets.alerts().open(output);
    this.rejects = outlets.rejects().open(output);
    this.metrics = metrics;
  }

  @Override
  public void estimate(TargetEstimate result) {
    metrics.apply(result.model().name()).estimate(result);
    estimates.accept(result);
  }

  @Override
  public void smoothed(TargetEstimate result) {
    smoothed.accept(result);
  }

  @Override
  public void alert(TargetAlert alert) {
    metrics.apply(alert.model()).alerts.count(alert.alert());
    write(alert);
  }

  /** Writes an alert without counting it, as for a model that the job no longer has. */
  void write(TargetAlert alert) {
    alerts.accept(alert);
  }

  @Override
  public void reject(Reject reject) {
    metrics.apply(requireNonNull(reject.model())).reject(reject.reason());
    rejects.accept(reject);
  }

  @Override
  public void used(Model model, Instrument instrument, double ratio) {
    metrics.apply(model.name()).used(instrument, ratio);
  }

  @Override
  public void forward(Envelope envelope) {
    if (envelope instanceof AssociationEnvelope.Manifest) {
      output.collect(new StreamRecord<>(envelope));
    } else {
      output.collect(
          envelope instanceof Envelope.Complaint ? SideOutputs.COMPLAINTS : SideOutputs.TILE_SCANS,
          new StreamRecord<>(envelope));
    }
  }
}
