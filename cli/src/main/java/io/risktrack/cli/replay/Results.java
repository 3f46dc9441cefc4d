package io.risktrack.cli.replay;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.RecordWriter;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.lane.Outputs;
import io.risktrack.job.lane.Parcel;
import io.risktrack.sensor.Instrument;
import io.risktrack.track.Alert;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes a replay's results to its folder, and counts and scores them on the way. */
final class Results implements Outputs, Closeable {
  private final Summary summary;
  private final Consumer<Parcel> forward;
  private final RecordWriter writer;
  private final LineFile estimates;
  private final LineFile alerts;
  private final LineFile rejects;
  private final Map<String, Scorer> scorers = new HashMap<>();

  private final List<Export> exports = new ArrayList<>();
  private String lastModel = "";
  private String lastTarget = "";
  private long lastTime;

  Results(Path folder, Summary summary, boolean covariance, Consumer<Parcel> forward)
      throws IOException {
    this.summary = summary;
    this.forward = forward;
    this.writer = new RecordWriter(covariance);
    this.estimates = new LineFile(folder.resolve(Replay.ESTIMATES));
    this.alerts = new LineFile(folder.resolve(Replay.ALERTS));
    this.rejects = new LineFile(folder.resolve(Replay.REJECTS));
  }

  void export(Export export) {
    exports.add(export);
  }

  void score(String model, Scorer scorer) {
    scorers.put(model, scorer);
  }

  @Override
  public void estimate(Emitted emitted) {
    String model = emitted.model().name();
    Tally tally = summary.of(model);
    tally.estimates++;
    if (!model.equals(lastModel) || !emitted.target().equals(lastTarget)) {
      tally.targets++;
    } else if (emitted.time() - lastTime > emitted.model().policy().timeoutMicros()) {
      tally.timeouts++;
    }
    lastTime = emitted.time();
    lastModel = model;
    lastTarget = emitted.target();
    estimates.add(writer.estimate(emitted));
    exports.forEach(export -> export.estimate(emitted));
    Scorer scorer = scorers.get(model);
    if (scorer != null) {
      scorer.add(emitted);
    }
  }

  @Override
  public void alert(Model model, String target, Alert alert) {
    summary.of(model.name()).alerts++;
    alerts.add(writer.alert(model.name(), target, alert));
    exports.forEach(export -> export.alert(model, target, alert));
  }

  @Override
  public void reject(Reject reject) {
    summary.total().rejects.add(reject);
    if (reject.model() != null) {
      summary.of(reject.model()).rejects.add(reject);
    }
    rejects.add(writer.reject(reject));
    exports.forEach(export -> export.reject(reject));
  }

  @Override
  public void used(Model model, Instrument instrument, double ratio) {
    Tally tally = summary.of(model.name());
    tally.used++;
    tally.innovation(instrument.name(), ratio);
  }

  @Override
  public void forward(Parcel parcel) {
    forward.accept(parcel);
  }

  @Override
  public void clutter(Model model, int count) {
    summary.of(model.name()).clutter += count;
  }

  @Override
  public void close() throws IOException {
    try (estimates;
        alerts;
        rejects) {
      for (Export export : exports) {
        export.close();
      }
    }
    scorers.forEach((model, scorer) -> summary.of(model).score = scorer.figures());
  }
}
