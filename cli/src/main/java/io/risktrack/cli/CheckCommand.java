package io.risktrack.cli;

import io.risktrack.analysis.check.Check;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.association.model.AssociationOptions;
import io.risktrack.cli.console.Terminal;
import io.risktrack.formats.InputException;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validates a model, and says what it will do.")
final class CheckCommand implements Action {
  @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  private Path model = Path.of("");

  @Parameters(
      index = "1..*",
      paramLabel = "LOG",
      description = "A sample log, whose geometry and timing the figures are for.")
  private List<String> logs = new ArrayList<>();

  @Option(
      names = "--log",
      paramLabel = "LOG",
      description = "The same as giving it after the model.")
  private List<String> flagged = new ArrayList<>();

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description =
          "The time between steps, without a log. Default: 1, a chain's period, or a call's.")
  private @Nullable Double interval;

  @Mixin private LogFlags flags = new LogFlags();

  @Override
  public void run(Terminal terminal) throws IOException {
    Model parsed = ModelText.of(model).parse();
    AssociationOptions.Calls calls = parsed.calls();
    double gap =
        interval != null
            ? interval
            : calls != null
                ? Math.min(calls.interval(), parsed.policy().timeout())
                : Scenario.usualInterval(parsed);
    if (!(gap >= 1e-6 && gap <= parsed.policy().timeout())) {
      throw new InputException(
          "--interval must be at least a microsecond, and at most the model's track.timeout");
    }
    List<String> samples = Stream.concat(logs.stream(), flagged.stream()).toList();
    try (LogSet sample = samples.isEmpty() ? null : flags.open(samples)) {
      new Check(parsed, terminal::print, terminal).run(sample, gap);
    }
  }
}
