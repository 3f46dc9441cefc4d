package io.risktrack.cli;

import io.risktrack.analysis.page.Picture;
import io.risktrack.cli.console.Interrupt;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.view.LiveView;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.model.Plugins;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.Topics;
import io.risktrack.job.kafka.Preflight;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "view", description = "Serves a live map of the committed estimates and alerts.")
final class ViewCommand implements Action {
  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "A model whose sensors and zones are to be shown; may be repeated. Default: those of"
              + " --config.")
  private List<Path> models = new ArrayList<>();

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description =
          "Where to serve. Anyone who can reach it sees the targets. Default: ${DEFAULT-VALUE}.")
  private String listen = "127.0.0.1:8080";

  @Option(
      names = "--tiles",
      paramLabel = "URL",
      description = "Map tiles for the browser to fetch, with {z}, {x} and {y} in the address.")
  private @Nullable String tiles;

  @Mixin private KafkaFlags kafka = new KafkaFlags();

  @Override
  public void run(Terminal terminal) throws IOException, InterruptedException {
    ConfigFile file = kafka.file();
    Plugins.install(file.plugins());
    List<Model> parsed =
        ModelText.parseAll(
            (models.isEmpty() ? file.paths("models") : models)
                .stream().map(ModelText::of).toList());
    Topics topics = file.topics();
    Preflight.topics(kafka.broker(), List.of(topics.estimates(), topics.alerts()), 0);
    Interrupt interrupt = Interrupt.listen();
    try (LiveView view =
        new LiveView(kafka.broker(), topics, new Picture(parsed, file.interval()), listen, tiles)) {
      terminal.print("The live view is at " + view.address() + " until Ctrl-C");
      terminal.out().flush();
      interrupt.await(Long.MAX_VALUE);
    }
  }
}
