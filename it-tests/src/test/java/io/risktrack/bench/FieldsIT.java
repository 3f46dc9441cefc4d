package io.risktrack.bench;

import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.engine.export.LineFile;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the cost of a bearing grows with the field, as a process with a 2 GiB heap. */
class FieldsIT {
  @TempDir Path folder;

  /** A field's log as raw bearings, and its targets' own bearings with labels. */
  private record Logs(Path model, Path raw, long rawCount, Path labelled, long labelledCount) {}

  private Logs write(int buoys, int steps) throws IOException {
    ModelText model = BuoyField.model(buoys);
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

  private Scoreboard.Figure microsEach(Path log, Path model, long count) throws Exception {
    double[] micros = new double[Scoreboard.REPEATS];
    for (int i = 0; i < micros.length; i++) {
      ProcessBuilder replay =
          Programs.risktrack(
              "replay", log, "--model", model, "--no-covariance", "--out", folder.resolve("out"));
      replay.environment().put("RISKTRACK_JAVA_OPTS", "-Xmx2g");
      micros[i] = 1e6 * Programs.seconds(replay) / count;
    }
    return Scoreboard.Figure.of(micros);
  }

  @Test
  void tenThousandBuoysBesideFourHundredAndBesideLabels() throws Exception {
    Logs large = write(10_000, 24);
    Logs small = write(400, 600);
    Scoreboard.Figure raw = microsEach(large.raw, large.model, large.rawCount);
    Scoreboard.add(
        "`replay` of raw bearings, 10,000 buoys",
        "µs/bearing",
        raw,
        "400 buoys, as many bearings",
        microsEach(small.raw, small.model, small.rawCount),
        "at most 2");
    Scoreboard.add(
        "`replay` of raw bearings, 10,000 buoys",
        "µs/bearing",
        raw,
        "The same with labels and no clutter",
        microsEach(large.labelled, large.model, large.labelledCount),
        "at most 4");
  }
}
