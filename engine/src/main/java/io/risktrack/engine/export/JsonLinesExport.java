package io.risktrack.engine.export;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.engine.replay.ResultSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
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
  private static final Map<String, String> ON_GLOBE = Map.of(Row.X, Row.LON, Row.Y, Row.LAT);

  private final Path folder;
  private final RecordWriter writer;
  private final RenderedFile<TargetEstimate> estimates;
  private final @Nullable RenderedFile<TargetEstimate> smoothed;
  private final LineFile alerts;
  private final LineFile rejects;
  private final @Nullable LineFile sensors;
  private final RenderedFile<Measured> measurements;

  private record Measured(Model model, @Nullable String target, Reading reading) {}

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
            folder.resolve(ResultFolder.MEASUREMENTS),
            () -> {
              JsonText json = new JsonText();
              return measured -> render(json, measured.model, measured.target, measured.reading);
            });
  }

  @Override
  public void measurement(Model model, @Nullable String target, Reading reading) {
    if (reading.values().length > 0) {
      measurements.add(new Measured(model, target, reading), 0);
    }
  }

  private static byte[] render(
      JsonText json, Model model, @Nullable String target, Reading reading) {
    Station station = requireNonNull(model.stations().find(reading.sensor()));
    begin(json, model, target, reading.time(), station.fields(), reading.values())
        .field("sensor", reading.sensor());
    if (station.isPlaced() && !station.isPosition()) {
      json.field(reading.onGlobe() ? Row.SENSOR_LON : Row.SENSOR_X, reading.place().x())
          .field(reading.onGlobe() ? Row.SENSOR_LAT : Row.SENSOR_Y, reading.place().y())
          .field(Row.AMBIGUOUS_BEARING, reading.mirror());
    }
    return json.finish();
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
            file.add(
                begin(
                        json,
                        model,
                        target.getKey(),
                        series.time(i),
                        truth.components(),
                        series.get(i))
                    .finish());
          }
        }
      }
    }
  }

  private static JsonText begin(
      JsonText json,
      Model model,
      @Nullable String target,
      long time,
      List<String> names,
      double[] values) {
    json.start().field("model", model.name()).field("target", target).field("time", time / 1e6);
    for (int i = 0; i < values.length && !names.get(i).equals(Columns.TIME); i++) {
      json.field(
          model.perTrack() ? ON_GLOBE.getOrDefault(names.get(i), names.get(i)) : names.get(i),
          values[i]);
    }
    return json;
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
