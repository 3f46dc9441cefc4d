package io.risktrack.analysis;

import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A simulation that has been written to a folder. */
public record Simulated(Path folder) {
  public static Simulated of(Path folder, String model, Scenario scenario) throws IOException {
    new Simulator(parse(model), scenario).write(folder);
    return new Simulated(folder);
  }

  public static Model parse(String model) {
    return new ModelText("m.yaml", model).parse();
  }

  public static LogSet open(Path file) {
    return LogSet.of(List.of(file), ReadOptions.NONE);
  }

  public Path log() {
    return folder.resolve("measurements.csv");
  }

  public Path truth() {
    return folder.resolve("truth.csv");
  }

  public ReplayResult replay(String model) throws IOException {
    return Replay.ofLogs(log()).model("m", model).run();
  }
}
