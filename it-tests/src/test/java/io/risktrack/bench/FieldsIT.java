package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.engine.export.LineFile;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.job.config.Broker;
import io.risktrack.support.LocalCluster;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fields of buoys, replayed and live, as processes with a 4 GiB heap. */
class FieldsIT {
  @TempDir Path folder;

  /** A field's log as raw bearings, and its targets' own bearings with labels. */
  private record Logs(Path model, Path raw, long rawCount, Path labelled, long labelledCount) {}

  private Logs write(int buoys, int steps, double compass) throws IOException {
    ModelText model = BuoyField.model(buoys, compass);
    Scenario field = Scenario.field(buoys, steps, 0, 1);
    Path raw = folder.resolve(buoys + "raw.jsonl");
    Path labelled = folder.resolve(buoys + "labelled.jsonl");
    long[] counts = new long[2];
    RecordWriter writer = new RecordWriter(false);
    try (LineFile rawFile = new LineFile(raw);
        LineFile labelledFile = new LineFile(labelled)) {
      new Simulator(
              model.parse(),
              new Scenario(
                  field.targets(),
                  steps,
                  field.interval(),
                  field.radius(),
                  0,
                  field.course(),
                  field.detection(),
                  field.clutter(),
                  0,
                  true,
                  0,
                  1))
          .run(
              truth -> {},
              row -> {
                if (row.target() != null) {
                  labelledFile.add(writer.measurement(row));
                  counts[1]++;
                }
                rawFile.add(writer.measurement(row.target(null)));
                counts[0]++;
              });
    }
    return new Logs(
        Files.writeString(folder.resolve(buoys + ".yaml"), model.text()),
        raw,
        counts[0],
        labelled,
        counts[1]);
  }

  private static ProcessBuilder risktrack(String options, Object... arguments) {
    ProcessBuilder command = Programs.risktrack(arguments);
    List<String> words = new ArrayList<>(command.command());
    words.addAll(
        words.indexOf("-jar"),
        Stream.of(("-Xmx4g " + options).split(" ", -1)).filter(word -> !word.isEmpty()).toList());
    command.command(words);
    return command;
  }

  private double replay(Path log, Path model, String options) throws Exception {
    return Programs.seconds(
        risktrack(options, "replay", log, "--model", model, "--out", folder.resolve("out")));
  }

  @Test
  void tenThousandUnalignedBuoysBesideFourHundredAndBesideLabels() throws Exception {
    Logs large = write(10_000, 24, 3);
    Logs small = write(400, 600, 3);
    Path aligned =
        Files.writeString(folder.resolve("aligned.yaml"), BuoyField.model(10_000).text());
    List<double[]> micros = new ArrayList<>();
    for (int i = 0; i < Scoreboard.REPEATS; i++) {
      micros.add(
          new double[] {
            1e6 * replay(large.raw, large.model, "") / large.rawCount,
            1e6 * replay(small.raw, small.model, "") / small.rawCount,
            1e6 * replay(large.labelled, aligned, "") / large.labelledCount
          });
    }
    String what = "`replay` of raw bearings with calibration, 10,000 buoys";
    Scoreboard.Figure raw = Scoreboard.Figure.of(micros, turn -> turn[0]);
    Scoreboard.add(
        what,
        "µs/bearing",
        raw,
        "400 buoys, as many bearings",
        Scoreboard.Figure.of(micros, turn -> turn[1]),
        "at most 2");
    Scoreboard.add(
        what,
        "µs/bearing",
        raw,
        "With labels, and no clutter or calibration",
        Scoreboard.Figure.of(micros, turn -> turn[2]),
        "at most 4");
    addSerialShare(large);
  }

  /** A replay runs its tiles from within the area's step, so the innermost stage counts. */
  private void addSerialShare(Logs logs) throws Exception {
    Path profile = folder.resolve("replay.jfr");
    replay(
        logs.raw,
        logs.model,
        "-XX:FlightRecorderOptions=stackdepth=256 -XX:StartFlightRecording=filename=" + profile);
    List<String> stages =
        RecordingFile.readAllEvents(profile).stream()
            .filter(event -> event.getEventType().getName().equals("jdk.ExecutionSample"))
            .map(
                sample ->
                    sample.getStackTrace().getFrames().stream()
                        .map(frame -> frame.getMethod().getType().getName())
                        .filter(
                            type ->
                                type.matches(".*\\.(Area|Tile|Join|Target)Stage|.*\\.ReplayOutput"))
                        .findFirst()
                        .orElse(""))
            .toList();
    Scoreboard.add(
        "What is serial for an area in that replay",
        "samples",
        Scoreboard.Figure.of(
            (double) stages.stream().filter(type -> type.matches(".*(Area|Join)Stage")).count()),
        "All the work",
        Scoreboard.Figure.of(stages.size()),
        "at most 0.03");
  }

  @Test
  void tenThousandBuoysLiveBesideTheirReplay() throws Exception {
    Logs logs = write(10_000, 48, 0);
    List<double[]> turns = new ArrayList<>();
    try (LocalCluster cluster = new LocalCluster(folder.resolve("cluster")).start("broker")) {
      Programs.ok(risktrack("", "publish", logs.raw, "--bootstrap", cluster.bootstrap()));
      for (int i = 0; i < Scoreboard.REPEATS; i++) {
        double replayed = replay(logs.raw, logs.model, "");
        List<Double> commits = commits(cluster, logs.model, "run" + i);
        turns.add(
            new double[] {
              logs.rawCount / commits.get(commits.size() - 1),
              logs.rawCount / replayed,
              IntStream.range(2, commits.size())
                  .mapToDouble(k -> commits.get(k) - commits.get(k - 1))
                  .max()
                  .orElseThrow()
            });
      }
    }
    Scoreboard.add(
        "10,000 buoys live, to the last committed estimate",
        "bearings/s",
        Scoreboard.Figure.of(turns, turn -> turn[0]),
        "Their `replay`",
        Scoreboard.Figure.of(turns, turn -> turn[1]),
        "at least 0.6");
    Scoreboard.add(
        "Its longest time between two commits",
        "s",
        Scoreboard.Figure.of(turns, turn -> turn[2]),
        "The limit",
        Scoreboard.Figure.of(15),
        "at most 1");
  }

  /** The seconds from "Running" at which estimates came, from 0 until there were the replay's. */
  private List<Double> commits(LocalCluster cluster, Path model, String name) throws Exception {
    long left;
    try (Stream<String> lines =
        Files.lines(folder.resolve("out").resolve(ResultFolder.ESTIMATES))) {
      left = lines.count();
    }
    Path config =
        Files.writeString(
            folder.resolve(name + ".yaml"),
            "{name: %1$s, bootstrap: \"%2$s\", topics: {estimates: %1$s}}"
                .formatted(name, cluster.bootstrap()));
    List<Double> commits = new ArrayList<>(List.of(0.0));
    try (Programs.Running job =
            Programs.start(
                    risktrack(
                        "",
                        "run",
                        "--config",
                        config,
                        "--model",
                        model,
                        "--state",
                        folder.resolve(name)))
                .awaitOutput("Running");
        Subscriber estimates =
            new Subscriber(new Broker(cluster.bootstrap(), Map.of()), List.of(name), true)) {
      long start = System.nanoTime();
      while (left > 0) {
        int count = estimates.pollRecords(record -> {});
        double now = (System.nanoTime() - start) / 1e9;
        assertThat(now - commits.get(commits.size() - 1))
            .as("the wait for %d more", left)
            .isLessThan(300);
        left -= count;
        if (count > 0) {
          commits.add(now);
        }
      }
      job.stopCleanly();
    }
    return commits;
  }
}
