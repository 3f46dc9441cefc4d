package io.risktrack.cli.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.LogSink;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.JsonText;
import io.risktrack.formats.record.Original;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Router;
import io.risktrack.formats.record.Row;
import io.risktrack.job.lane.AreaStage;
import io.risktrack.job.lane.Parcel;
import io.risktrack.job.lane.TargetStage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs logs through the same lanes and stages as the live job. It sorts on disk, so rows may come
 * in any order, and it holds one target's state at a time, so a log may have any size.
 */
public final class Replay {
  public static final String ESTIMATES = "estimates.jsonl";
  public static final String ALERTS = "alerts.jsonl";
  public static final String REJECTS = "rejects.jsonl";
  public static final String SUMMARY = "summary.json";

  /** For the report: what was measured and what was true, in each model's frame. */
  public static final String MEASUREMENTS = "measurements.jsonl";

  public static final String TRUTH = "truth.jsonl";

  private static final long SORT_BUDGET = Math.min(Runtime.getRuntime().maxMemory() / 8, 128 << 20);

  private final Path folder;
  private final ReplayOptions options;
  private final Terminal terminal;
  private final JsonText json = new JsonText();

  /** By model and sensor, the times of the scans of raw detections. Only kept for a score. */
  private final Map<String, Map<String, NavigableSet<Long>>> scans = new HashMap<>();

  public Replay(Path folder, ReplayOptions options, Terminal terminal) {
    this.folder = folder;
    this.options = options;
    this.terminal = terminal;
  }

  public Summary run(LogSet logs, List<Model> models, @Nullable LogSet truth) throws IOException {
    prepare(
        Stream.concat(
                logs.paths().stream(), truth == null ? Stream.empty() : truth.paths().stream())
            .toList());
    Summary summary = new Summary(models);
    Intake intake = new Intake(logs, models, terminal);
    try (ParcelSorter detections = new ParcelSorter(folder, SORT_BUDGET);
        ParcelSorter labelled = new ParcelSorter(folder, SORT_BUDGET);
        Results results = new Results(folder, summary, options.covariance(), labelled::add)) {
      if (options.forms().contains(ReplayOptions.Form.CSV)) {
        results.export(new CsvExport(folder, models));
      }
      try (LineFile seen = new LineFile(folder.resolve(MEASUREMENTS));
          Terminal.Status status = terminal.progress("Reading", logs::progress)) {
        logs.read(
            new Reader(
                intake,
                summary,
                results,
                parcel -> (parcel.detection() ? detections : labelled).add(parcel),
                seen,
                truth != null));
      }
      if (options.forms().contains(ReplayOptions.Form.GEOJSON)) {
        if (intake.models().stream().allMatch(model -> model.frame() == null)) {
          throw new InputException(
              "--format geojson needs latitude and longitude. Give the model an origin, as in:"
                  + " origin: {lat: 50.8, lon: -1.1}");
        }
        results.export(new GeoJsonExport(folder));
      }
      if (truth != null) {
        addTruth(truth, intake.models(), results);
      }
      drain(
          "Associating",
          detections,
          new LaneRunner<>(model -> new AreaStage(intake.model(model)), results));
      drain(
          "Tracking",
          labelled,
          new LaneRunner<>(
              model -> new TargetStage(intake.model(model), options.interval()), results));
    }
    if (truth != null) {
      models.stream()
          .filter(model -> summary.of(model.name()).score.isEmpty())
          .forEach(
              model ->
                  summary.warn(
                      "No estimate of the model "
                          + model.name()
                          + " has the target and time of any truth, so it has no score"));
    }
    summary.finish();
    summary.write(folder.resolve(SUMMARY), intake.models());
    return summary;
  }

  /** Removes an earlier replay's results, unless one of them is to be read. */
  private void prepare(List<Path> inputs) {
    try {
      Files.createDirectories(folder);
      List<String> results =
          new ArrayList<>(List.of(ESTIMATES, ALERTS, REJECTS, SUMMARY, MEASUREMENTS, TRUTH));
      results.addAll(
          options.forms().contains(ReplayOptions.Form.CSV)
              ? List.of("estimates.csv", "alerts.csv", "rejects.csv")
              : List.of());
      for (String name : results) {
        for (Path input : inputs) {
          if (Files.exists(folder.resolve(name)) && Files.isSameFile(folder.resolve(name), input)) {
            throw new InputException(
                input + " would be overwritten by the results. Give --out another folder");
          }
        }
      }
      Files.deleteIfExists(folder.resolve(SUMMARY));
      Files.deleteIfExists(folder.resolve(TRUTH));
    } catch (IOException e) {
      throw InputException.of(folder, e);
    }
  }

  private void drain(String what, ParcelSorter sorter, LaneRunner<?> runner) throws IOException {
    try (Terminal.Status status =
        terminal.progress(what, () -> (double) runner.taken() / Math.max(1, sorter.size()))) {
      sorter.drain(runner);
      runner.finish();
    }
  }

  private void addTruth(LogSet files, List<Model> models, Results results) throws IOException {
    try (LineFile file = new LineFile(folder.resolve(TRUTH))) {
      boolean scored = false;
      for (Model model : models) {
        Truth truth = Truth.read(files, model, terminal);
        scored |= !truth.isEmpty();
        results.score(
            model.name(),
            new Scorer(model, truth, options, scans.getOrDefault(model.name(), Map.of())));
        truth
            .byTarget()
            .forEach(
                (target, series) -> {
                  for (int i = 0; i < series.size(); i++) {
                    file.add(
                        record(model, target, series.time(i), truth.components(), series.get(i))
                            .finish());
                  }
                });
      }
      if (!scored) {
        throw new InputException(
            "--truth has no row with a time and a true state. Its columns should be named as the"
                + " model's state is: "
                + models.get(0).state());
      }
    }
  }

  private JsonText record(
      Model model, @Nullable String target, long time, List<String> names, double[] values) {
    json.start().field("model", model.name()).field("target", target).field("time", time / 1e6);
    for (int i = 0; i < values.length; i++) {
      json.field(names.get(i), values[i]);
    }
    return json;
  }

  /** Takes each record of the logs to its sorter, or to the rejects. */
  private final class Reader implements LogSink {
    private final Intake intake;
    private final Summary summary;
    private final Results results;
    private final Router.Routes routes;

    Reader(
        Intake intake,
        Summary summary,
        Results results,
        Consumer<Parcel.Delivery> sorters,
        LineFile seen,
        boolean scored) {
      this.intake = intake;
      this.summary = summary;
      this.results = results;
      this.routes =
          new Router.Routes() {
            @Override
            public void deliver(Model model, String key, boolean detection, Reading reading) {
              summary.of(model.name()).read++;
              sorters.accept(new Parcel.Delivery(model.name(), key, detection, reading));
              Station station = requireNonNull(model.stations().find(reading.sensor()));
              record(
                      model,
                      detection ? null : key,
                      reading.time(),
                      station.fields(),
                      reading.values())
                  .field("sensor", reading.sensor());
              if (station.isPolar()) {
                json.field(Row.SENSOR_X, reading.place().x())
                    .field(Row.SENSOR_Y, reading.place().y())
                    .field(Row.AMBIGUOUS_BEARING, reading.mirror());
              }
              seen.add(json.finish());
              if (detection && scored) {

                scans
                    .computeIfAbsent(model.name(), name -> new TreeMap<>())
                    .computeIfAbsent(reading.sensor(), name -> new TreeSet<>())
                    .add(new AreaStage(model).endOfStep(reading.time()));
              }
            }

            @Override
            public void reject(Reject reject) {
              if (reject.model() != null) {
                summary.of(reject.model()).read++;
              }
              results.reject(reject);
            }
          };
    }

    @Override
    public void row(Row row, Original original) {
      summary.total().read++;
      intake.route(row, original, routes);
    }

    @Override
    public void reject(Reject reject) {
      summary.total().read++;
      results.reject(reject);
    }

    @Override
    public void skip() {
      summary.total().read++;
      summary.total().skipped++;
    }

    @Override
    public void note(String text) {
      summary.warn(text);
    }
  }
}
