package io.risktrack.engine;

import io.risktrack.engine.guess.ModelGuess;
import io.risktrack.engine.replay.Pipeline;
import io.risktrack.engine.replay.ResultSink;
import io.risktrack.engine.replay.ScoreOptions;
import io.risktrack.engine.replay.Scoring;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.Measured;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.Reject;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the targets of recorded measurements, with the same results as the {@code replay} command
 * and the live job.
 *
 * <pre>{@code
 * ReplayResult result = Replay.ofLogs(Path.of("ais.csv")).model(Path.of("ais.yaml")).run();
 * }</pre>
 *
 * <p>A bad record becomes a reject. A file or a model that cannot be used at all throws an {@link
 * InputException}, whose message names the place and the cause.
 */
public final class Replay {
  private final List<Path> logs;
  private final List<MeasurementRecord> measurements;
  private final List<ModelText> models = new ArrayList<>();
  private final List<Path> truths = new ArrayList<>();
  private final Map<String, String> columns = new HashMap<>();
  private final Map<String, String> units = new HashMap<>();
  private @Nullable ZoneId zone;
  private @Nullable String timeFormat;
  private @Nullable LocalDate date;
  private @Nullable String target;
  private double sensorAltitude = Double.NaN;
  private boolean smooth;
  private boolean fuse;
  private ScoreOptions score = ScoreOptions.DEFAULT;

  private Replay(List<Path> logs, List<MeasurementRecord> measurements) {
    this.logs = logs;
    this.measurements = measurements;
  }

  /** Replays log files, in any of the formats that the command reads. */
  public static Replay ofLogs(Path... logs) {
    return new Replay(List.of(logs), List.of());
  }

  /** Replays measurements, which may be in any order. */
  public static Replay of(Collection<MeasurementRecord> measurements) {
    return new Replay(List.of(), List.copyOf(measurements));
  }

  /** Adds a model file. With no model, one is guessed from the measurements. */
  public Replay model(Path file) {
    models.add(ModelText.of(file));
    return this;
  }

  /** Adds a model from the text of a model file. */
  public Replay model(String name, String yaml) {
    models.add(new ModelText(name + ".yaml", yaml));
    return this;
  }

  /** Names the logs' column that holds a field, as {@code --column} does. */
  public Replay column(String field, String heading) {
    columns.put(field, heading);
    return this;
  }

  /** Gives the unit of a field in the logs, as {@code --unit} does. */
  public Replay unit(String field, String unit) {
    units.put(field, unit);
    return this;
  }

  /** Gives the zone of the logs' times that name none. The default is UTC. */
  public Replay timeZone(ZoneId zone) {
    this.zone = zone;
    return this;
  }

  /** Gives the spelling of the logs' times, as {@code --time-format} does. */
  public Replay timeFormat(String format) {
    this.timeFormat = format;
    return this;
  }

  /** Gives the date of logs that have only times of day. */
  public Replay date(LocalDate date) {
    this.date = date;
    return this;
  }

  /** Names the target of the logs' measurements that name none. */
  public Replay target(String name) {
    this.target = name;
    return this;
  }

  /** Gives the height of the logs' sensors above the sea, as {@code --sensor-altitude} does. */
  public Replay sensorAltitude(double metres) {
    this.sensorAltitude = metres;
    return this;
  }

  /**
   * Smooths whole tracks, as {@code --smooth} does. The results go to {@link
   * ReplayListener#smoothed}.
   */
  public Replay smooth() {
    smooth = true;
    return this;
  }

  /** Makes a guessed model fuse labelled records with raw detections, as {@code --fuse} does. */
  public Replay fuse() {
    fuse = true;
    return this;
  }

  /** Adds a file of true states, against which the summary scores the estimates. */
  public Replay truth(Path file) {
    truths.add(file);
    return this;
  }

  /** Sets the metres within which a track from raw detections counts as holding a true target. */
  public Replay cutoff(double metres) {
    score = new ScoreOptions(score.settle(), metres, score.hold(), score.scoreSensor());
    return this;
  }

  /** Runs the replay, and keeps all of its results in memory. */
  public ReplayResult run() throws IOException {
    List<EstimateRecord> estimates = new ArrayList<>();
    List<AlertRecord> alerts = new ArrayList<>();
    List<RejectRecord> rejects = new ArrayList<>();
    ReplaySummary summary =
        run(
            new ReplayListener() {
              @Override
              public void estimate(EstimateRecord estimate) {
                estimates.add(estimate);
              }

              @Override
              public void alert(AlertRecord alert) {
                alerts.add(alert);
              }

              @Override
              public void reject(RejectRecord reject) {
                rejects.add(reject);
              }
            });
    return new ReplayResult(
        List.copyOf(estimates), List.copyOf(alerts), List.copyOf(rejects), summary);
  }

  /** Runs the replay and hands over each result, so that a log of any size fits in memory. */
  public ReplaySummary run(ReplayListener listener) throws IOException {

    ReadOptions options =
        new ReadOptions(
            Columns.of(columns, units),
            zone,
            timeFormat,
            date,
            null,
            null,
            target,
            false,
            sensorAltitude);
    List<String> remarks = new ArrayList<>();
    try (LogSet files = LogSet.of(logs, options);
        LogSet truth = LogSet.of(truths, options.forTruth())) {
      Log log = logs.isEmpty() ? new MemoryLog(measurements) : files;
      List<ResultSink> sinks = new ArrayList<>(List.of(new ValueSink(listener)));
      if (!truths.isEmpty()) {
        sinks.add(new Scoring(truth, score, remarks::add));
      }
      List<ModelText> texts =
          models.isEmpty()
              ? List.of(new ModelText("model.yaml", ModelGuess.of(log, fuse)))
              : models;
      List<Model> parsed = ModelText.parseAll(texts);
      ModelGuess.requireFusion(fuse, parsed);
      Pipeline pipeline =
          new Pipeline(Path.of(System.getProperty("java.io.tmpdir")), 0, smooth, remarks::add);
      return ReplaySummary.of(pipeline.run(log, parsed, sinks), remarks);
    }
  }

  /** Copies each result out of the stages' reused buffers. */
  private record ValueSink(ReplayListener listener) implements ResultSink {
    @Override
    public void estimate(TargetEstimate estimate) {
      listener.estimate(Records.estimate(estimate));
    }

    @Override
    public void smoothed(TargetEstimate estimate) {
      listener.smoothed(Records.estimate(estimate));
    }

    @Override
    public void alert(TargetAlert alert) {
      listener.alert(Records.alert(alert));
    }

    @Override
    public void sensor(SensorEstimate estimate) {
      listener.sensor(Records.sensor(estimate));
    }

    @Override
    public void assignment(Measured detection) {
      listener.assignment(Records.assignment(detection));
    }

    @Override
    public void reject(Reject reject) {
      listener.reject(Records.reject(reject));
    }
  }
}
