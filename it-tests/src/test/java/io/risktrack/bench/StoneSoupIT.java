package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.engine.export.LineFile;
import io.risktrack.engine.export.ResultFolder;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Raw radar plots of 100 targets to estimates, beside Stone Soup. -Dbench.python names a Python
 * that has it.
 *
 * <p>Stone Soup takes only the log's first scans, since it would need hours for them all. Its time
 * leaves out Python's start, and ours has the JVM's in it.
 */
class StoneSoupIT {
  private static final int TARGETS = 100;
  private static final int SCANS = 3600;
  private static final int FIRST_SCANS = 20;
  private static final Place RADAR = new Place(-2000, -2000);
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.05}
      sensors: {radar: {type: range-bearing, sigma: {bearing: 0.1, range: 10}}}
      association: {suppress: false}
      """;

  @TempDir Path folder;

  private Path plots(int scans) throws IOException {
    Path log = folder.resolve(scans + ".csv");
    try (LineFile file = new LineFile(log)) {
      file.add("time,bearing,range");
      for (int second = 0; second < scans; second++) {
        for (double[] plot : Traffic.scan(TARGETS, second)) {
          Place place = new Place(plot[0], plot[1]);
          file.add(
              Display.format(
                  "%d,%.4f,%.2f",
                  second,
                  Angles.bearing(place.x() - RADAR.x(), place.y() - RADAR.y()),
                  place.distance(RADAR)));
        }
      }
    }
    return log;
  }

  private static long lines(Path file) throws IOException {
    try (Stream<String> lines = Files.lines(file)) {
      return lines.count();
    }
  }

  @Test
  void rawPlots() throws Exception {
    String python = System.getProperty("bench.python", "python3");
    try (Programs.Running probe =
        Programs.start(Programs.command("env", python, "-c", "import stonesoup"))) {
      assumeTrue(probe.exit() == 0, python + " has no Stone Soup");
    }
    Path whole = plots(SCANS);
    Path beginning = plots(FIRST_SCANS);
    Path model = Files.writeString(folder.resolve("m.yaml"), MODEL);
    Path script = Programs.ROOT.resolve("it-tests/src/test/resources/bench/stone_soup.py");
    Path theirs = folder.resolve("theirs.jsonl");
    double[][] rates = new double[2][Scoreboard.REPEATS];
    for (int i = 0; i < Scoreboard.REPEATS; i++) {
      rates[0][i] =
          (double) lines(whole)
              / Programs.seconds(
                  Programs.risktrack(
                      "replay", whole, "--model", model, "--out", folder.resolve("ours")));
      rates[1][i] =
          (double) lines(beginning)
              / Double.parseDouble(
                  Programs.ok(Programs.command(python, script, beginning, theirs))
                      .strip()
                      .replaceFirst("(?s).*\n", ""));
    }
    // Both must have done the work: followed most targets at most scans.
    assertThat(lines(folder.resolve("ours").resolve(ResultFolder.ESTIMATES)))
        .isGreaterThan(TARGETS * SCANS * 3L / 4);
    assertThat(lines(theirs)).isGreaterThan(TARGETS * FIRST_SCANS * 3L / 4);
    Scoreboard.add(
        "Raw radar plots of 100 targets, to estimates",
        "plots/s",
        Scoreboard.Figure.of(rates[0]),
        "Stone Soup",
        Scoreboard.Figure.of(rates[1]),
        "at least 100");
  }
}
