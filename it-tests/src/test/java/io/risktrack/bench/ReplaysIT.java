package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.export.LineFile;
import io.risktrack.formats.text.Display;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;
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
}
