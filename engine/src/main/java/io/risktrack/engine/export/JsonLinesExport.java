package io.risktrack.engine.export;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.engine.replay.ResultSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.score.Series;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes a replay's results as the job's topics have them, and its input for the report. */
final class JsonLinesExport implements ResultSink, Closeable {

  private final Path folder;
  private final RecordWriter writer;
  private final RenderedFile<TargetEstimate> estimates;
  private final @Nullable RenderedFile<TargetEstimate> smoothed;
  private final LineFile alerts;
  private final LineFile rejects;
  private final @Nullable LineFile sensors;
  private final RenderedFile<Measured> measurements;

  JsonLinesExport(Path folder, boolean covariance, boolean smooth, boolean calibrates)
      throws IOException {
    Supplier<Function<TargetEstimate, byte[]>> writers =
        () -> new RecordWriter(covariance)::estimate;
    this.smoothed =
        smooth ? new RenderedFile<>(folder.resolve(ResultFolder.SMOOTHED), writers) : null;
    this.folder = folder;
    this.writer = new RecordWriter(covariance);
    this.estimates = new RenderedFile<>(folder.resolve(ResultFolder.ESTIMATES), writers);
    this.alerts = new LineFile(folder.resolve(ResultFolder.ALERTS));
    this.rejects = new LineFile(folder.resolve(ResultFolder.REJECTS));
    this.sensors = calibrates ? new LineFile(folder.resolve(ResultFolder.SENSORS)) : null;
    this.measurements =
        new RenderedFile<>(
            folder.resolve(ResultFolder.MEASUREMENTS), () -> new RecordWriter(false)::measured);
  }

  @Override
  public void measurement(Model model, @Nullable String target, Reading reading) {
    if (target != null && reading.values().length > 0) {
      assignment(new Measured(model, target, reading, null));
    }
  }

  @Override
  public void assignment(Measured detection) {
    measurements.add(detection, 0);
  }

  @Override
  public void estimate(TargetEstimate estimate) {
    estimates.add(estimate, kilobytes(estimate));
  }

  @Override
  public void smoothed(TargetEstimate estimate) {
    requireNonNull(smoothed).add(estimate, kilobytes(estimate));
  }

  private static int kilobytes(TargetEstimate estimate) {
    return estimate.estimate().probabilities().length * Double.BYTES / 1024;
  }

  @Override
  public void alert(TargetAlert alert) {
    alerts.add(writer.alert(alert));
  }

  @Override
  public void sensor(SensorEstimate estimate) {
    requireNonNull(sensors).add(writer.sensor(estimate));
  }

  @Override
  public void reject(Reject reject) {
    rejects.add(writer.reject(reject));
  }

  void writeTruth(List<Model> models, Function<Model, GroundTruth> truthOf) throws IOException {
    JsonText json = new JsonText();
    try (LineFile file = new LineFile(folder.resolve(ResultFolder.TRUTH))) {
      for (Model model : models) {
        GroundTruth truth = truthOf.apply(model);
        for (Map.Entry<String, Series> target : truth.byTarget().entrySet()) {
          Series series = target.getValue();
          for (int i = 0; i < series.size(); i++) {
            json.start().field("model", model.name()).field("target", target.getKey());
            json.field("time", series.time(i) / 1e6);
            Measured.named(model, truth.components(), series.get(i)).forEach(json::field);
            file.add(json.finish());
          }
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (estimates;
        smoothed;
        alerts;
        sensors;
        rejects) {
      measurements.close();
    }
  }
}
