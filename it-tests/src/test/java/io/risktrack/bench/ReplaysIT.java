package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.engine.export.LineFile;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.text.Display;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the time of `replay` grows, as a process with a 1 GiB heap. */
class ReplaysIT {
  @TempDir Path folder;

  private double replay(Path log, String model) throws Exception {
    return Programs.seconds(
        Programs.risktrack(
            "replay",
            log,
            "--model",
            Files.writeString(folder.resolve("m.yaml"), model),
            "--no-covariance",
            "--out",
            folder.resolve("out")));
  }

  private Path fixes(long rows) throws Exception {
    Path log = folder.resolve("fixes.jsonl");
    try (LineFile file = new LineFile(log)) {
      LongStream.range(0, rows)
          .forEach(k -> file.add(Traffic.record(k % 10_000, Traffic.time(k, 10_000))));
    }
    return log;
  }

  @Test
  void withTheLog() throws Exception {
    double tenth = replay(fixes(1_700_000), Traffic.MODEL);
    Path large = fixes(17_000_000);
    assertThat(Files.size(large)).isGreaterThan(2_000_000_000);
    Scoreboard.add(
        "`replay` of 2 GB in a 1 GiB heap",
        "s",
        Scoreboard.Figure.of(replay(large, Traffic.MODEL)),
        "A tenth of the rows",
        Scoreboard.Figure.of(tenth),
        "at most 12");
  }

  /** About two million detections, however many targets they are of. */
  private Scoreboard.Figure detectionsPerSecond(int targets) throws Exception {
    Path log = folder.resolve("detections.csv");
    long count = 0;
    try (LineFile file = new LineFile(log)) {
      file.add("time,x,y");
      for (int second = 0; second < 1_000_000 / targets; second++) {
        for (double[] place : Traffic.scan(targets, second)) {
          file.add(Display.format("%d,%.2f,%.2f", second, place[0], place[1]));
          count++;
        }
      }
    }
    double[] rates = new double[Scoreboard.REPEATS];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = (double) count / replay(log, Traffic.RAW_MODEL);
    }
    return Scoreboard.Figure.of(rates);
  }

  @Test
  void withTheTargetsInAnArea() throws Exception {
    Scoreboard.add(
        "`replay` of raw detections, 10,000 targets in one area",
        "detections/s",
        detectionsPerSecond(10_000),
        "100 targets",
        detectionsPerSecond(100),
        "at least 0.5");
  }

  /**
   * The seconds that a replay took on the wall clock and of CPU, and a checksum of each file that
   * it wrote.
   */
  private record Cost(double wall, double cpu, List<Long> checksums) {}

  private Cost cost(Path log, String model, String cores) throws Exception {
    ProcessBuilder replay =
        Programs.risktrack(
            "replay",
            log,
            "--model",
            Files.writeString(folder.resolve("m.yaml"), model),
            "--out",
            folder.resolve("costed"));
    List<String> timed =
        List.of(
            "bash",
            "-c",
            "time \"$@\"",
            "time",
            Programs.require("taskset").toString(),
            "--cpu-list",
            cores);
    replay.command(Stream.concat(timed.stream(), replay.command().stream()).toList());
    replay.environment().putAll(Map.of("TIMEFORMAT", "%R %U %S", "LC_ALL", "C.UTF-8"));
    double[] times =
        Arrays.stream(Programs.ok(replay).strip().replaceFirst("(?s).*\n", "").split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
    List<Long> checksums = new ArrayList<>();
    for (String name :
        List.of(
            ResultFolder.ESTIMATES,
            ResultFolder.ALERTS,
            ResultFolder.MEASUREMENTS,
            ResultFolder.SUMMARY)) {
      Path file = folder.resolve("costed").resolve(name);
      try (CheckedInputStream in =
          new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
        in.transferTo(OutputStream.nullOutputStream());
        checksums.add(in.getChecksum().getValue());
      }
      // Left in place, it would be written to the disk during the next run, and hold that up.
      Files.delete(file);
    }
    return new Cost(times[0], times[1] + times[2], checksums);
  }

  @Test
  void withTheFilterAndTheCores() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "it needs two cores");
    Path log = fixes(1_500_000);
    String kalman =
        "motion: {type: constant-velocity, noise: 0.05}\n"
            + "sensors: {gps: {type: position, sigma: 10}}\n"
            + "constraint: {}";
    String imm =
        kalman.replaceFirst(
            "\\{.*}",
            "{type: switching, dwell: [300, 60], modes: [$0, {type: constant-velocity, noise:"
                + " 1}]}");
    List<List<Cost>> runs = new ArrayList<>();
    for (int i = 0; i < Scoreboard.REPEATS; i++) {
      runs.add(List.of(cost(log, kalman, "0,1"), cost(log, imm, "0,1"), cost(log, imm, "0")));
    }
    assertThat(runs)
        .allSatisfy(run -> assertThat(run.get(1).checksums).isEqualTo(run.get(2).checksums));
    Scoreboard.add(
        "`replay` of 1.5 million positions with IMM",
        "s of CPU",
        Scoreboard.Figure.of(runs, run -> run.get(1).cpu),
        "With `kalman`",
        Scoreboard.Figure.of(runs, run -> run.get(0).cpu),
        "at most 1.3");
    Scoreboard.add(
        "The same on two cores, with the same bytes",
        "records/s",
        Scoreboard.Figure.of(runs, run -> 1.5e6 / run.get(1).wall),
        "On one",
        Scoreboard.Figure.of(runs, run -> 1.5e6 / run.get(2).wall),
        "at least 1.6");
  }
}
