package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.analysis.simulate.Troubles;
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
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fields of buoys, replayed and live. */
class FieldsIT {
  @TempDir Path folder;

  /** A field's log as raw bearings, and its targets' own bearings with labels. */
  private record Logs(Path model, Path raw, long rawCount, Path labelled, long labelledCount) {}

  /**
   * Two minutes of it. In a rough one, compasses are 3° out, ships fade and scans are staggered.
   */
  private Logs write(int buoys, boolean rough) throws IOException {
    int steps = 48;
    ModelText model = BuoyField.model(buoys, rough ? 3 : 0);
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
                  1),
              new Troubles(rough, 0, 0, false, rough))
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

  private static ProcessBuilder risktrack(Object... arguments) {
    ProcessBuilder builder = Programs.risktrack(arguments);
    return builder.command(
        builder.command().stream().map(word -> word.equals("-Xmx1g") ? "-Xmx4g" : word).toList());
  }

  /** Microseconds for each bearing, on the wall clock and of CPU. */
  private record Cost(double wall, double cpu) {}

  /** It runs in this process, because a new one would spend a small field's time on compiling. */
  private Cost replay(Path log, long bearings, Path model) {
    Duration before = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    long start = System.nanoTime();
    Programs.cli("replay", log, "--model", model, "--out", folder.resolve("out"));
    Duration after = ProcessHandle.current().info().totalCpuDuration().orElseThrow();
    return new Cost(
        (System.nanoTime() - start) / 1e3 / (double) bearings,
        after.minus(before).toNanos() / 1e3 / (double) bearings);
  }

  /**
   * The large field takes minutes, so it has one turn, among the small one's. Both peers warm up
   * first.
   */
  @Test
  void tenThousandUnalignedBuoysBesideFourHundredAndBesideLabels() throws Exception {
    Logs large = write(10_000, true);
    Logs small = write(400, true);
    Path aligned =
        Files.writeString(folder.resolve("aligned.yaml"), BuoyField.model(10_000).text());
    replay(small.raw, small.rawCount, small.model);
    replay(large.labelled, large.labelledCount, aligned);
    List<Cost> few = new ArrayList<>(List.of(replay(small.raw, small.rawCount, small.model)));
    Cost raw = replay(large.raw, large.rawCount, large.model);
    Cost labelled = replay(large.labelled, large.labelledCount, aligned);
    while (few.size() < Scoreboard.REPEATS) {
      few.add(replay(small.raw, small.rawCount, small.model));
    }
    Scoreboard.add(
        "A bearing with calibration, among 10,000 buoys",
        "µs of CPU",
        Scoreboard.Figure.of(raw.cpu),
        "Among 400",
        Scoreboard.Figure.of(few, Cost::cpu),
        "at most 2");
    Scoreboard.add(
        "That field's `replay`",
        "bearings/s",
        Scoreboard.Figure.of(1e6 / raw.wall),
        "With labels, and no clutter or calibration",
        Scoreboard.Figure.of(1e6 / labelled.wall),
        "at least 0.25");
  }

  /**
   * One run of the job, in seconds.
   *
   * @param commits when estimates came, from "Running" on
   * @param cpu by the name of a thread
   */
  private record Live(List<Double> commits, Map<String, Double> cpu) {
    double seconds() {
      return commits.get(commits.size() - 1);
    }

    double longestGap() {
      return IntStream.range(1, commits.size())
          .mapToDouble(k -> commits.get(k) - commits.get(k - 1))
          .max()
          .orElseThrow();
    }

    double cpu(String threads) {
      return cpu.entrySet().stream()
          .filter(each -> each.getKey().matches(threads))
          .mapToDouble(Map.Entry::getValue)
          .sum();
    }
  }

  @Test
  void tenThousandBuoysLiveBesideTheirReplay() throws Exception {
    Logs logs = write(10_000, false);
    double[] replayed = new double[Scoreboard.REPEATS];
    List<Live> runs = new ArrayList<>();
    try (LocalCluster cluster = new LocalCluster(folder.resolve("cluster")).start("broker")) {
      Programs.ok(risktrack("publish", logs.raw, "--bootstrap", cluster.bootstrap()));
      for (int i = 0; i < replayed.length; i++) {
        replayed[i] =
            logs.rawCount
                / Programs.seconds(
                    risktrack(
                        "replay", logs.raw, "--model", logs.model, "--out", folder.resolve("out")));
        runs.add(live(cluster, logs.model, "run" + i));
      }
    }
    Scoreboard.add(
        "10,000 buoys live, to the last committed estimate",
        "bearings/s",
        Scoreboard.Figure.of(runs, run -> logs.rawCount / run.seconds()),
        "Their `replay`",
        Scoreboard.Figure.of(replayed),
        "at least 0.6");
    Scoreboard.add(
        "Its longest time between two commits",
        "s",
        Scoreboard.Figure.of(runs, Live::longestGap),
        "The limit",
        Scoreboard.Figure.of(15),
        "at most 1");
    Scoreboard.add(
        "Its first committed estimate",
        "s",
        Scoreboard.Figure.of(runs, run -> run.commits.get(0)),
        "Its last",
        Scoreboard.Figure.of(runs, Live::seconds),
        "");
    double micros = 1e6 / (double) logs.rawCount;
    Scoreboard.add(
        "What is serial for an area, in that job",
        "µs of CPU/bearing",
        Scoreboard.Figure.of(runs, run -> micros * run.cpu("(scans|join) .*")),
        "All but the JIT compiler",
        Scoreboard.Figure.of(runs, run -> micros * run.cpu("(?!C[12] Compiler).*")),
        "at most 0.03");
    Scoreboard.add(
        "Its ordering, scans and dealing to tiles",
        "µs of CPU/bearing",
        Scoreboard.Figure.of(runs, run -> micros * run.cpu("scans .*")),
        "Its joining",
        Scoreboard.Figure.of(runs, run -> micros * run.cpu("join .*")),
        "");
  }

  /** Linux has each thread's nanoseconds on a core as the first number of its schedstat. */
  private static Map<String, Double> cpuByThread(Process process) throws IOException {
    Map<String, Double> seconds = new HashMap<>();
    try (Stream<Path> threads =
        Files.list(Path.of("/proc", String.valueOf(process.pid()), "task"))) {
      for (Path thread : threads.toList()) {
        try {
          seconds.merge(
              Files.readString(thread.resolve("comm")).strip(),
              Double.parseDouble(Files.readString(thread.resolve("schedstat")).split(" ", -1)[0])
                  / 1e9,
              Double::sum);
        } catch (NoSuchFileException ended) {
          // Threads that come and go, such as those of checkpoints, count only while they last.
        }
      }
    }
    return seconds;
  }

  /** Runs the job until it has committed as many estimates as the replay has. */
  private Live live(LocalCluster cluster, Path model, String name) throws Exception {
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
    List<Double> commits = new ArrayList<>();
    try (Programs.Running job =
            Programs.start(
                    risktrack(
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
        assertThat(now).as("the wait for %d more", left).isLessThan(900);
        left -= count;
        if (count > 0) {
          commits.add(now);
        }
      }
      Live live = new Live(commits, cpuByThread(job.process()));
      job.stopCleanly();
      return live;
    }
  }
}
