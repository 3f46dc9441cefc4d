package io.risktrack.cli;

import static java.util.Objects.requireNonNull;

import io.risktrack.cli.console.Failure;
import io.risktrack.cli.console.Interrupt;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.LocalJob;
import io.risktrack.cli.live.MetricsEndpoint;
import io.risktrack.cli.live.StateFolder;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.Topics;
import io.risktrack.job.kafka.Preflight;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Runs the live job in this process, until Ctrl-C.")
final class RunCommand implements Action {
  @CommandLine.ParentCommand private @Nullable Main main;

  @Option(names = "--model", paramLabel = "FILE", description = "A model; may be repeated.")
  private List<Path> models = new ArrayList<>();

  @Option(
      names = "--state",
      required = true,
      paramLabel = "DIR",
      description = "Where checkpoints live. The job resumes from the last one there.")
  private Path state = Path.of("");

  @Option(
      names = "--embedded",
      description = "Start a broker too, on the --bootstrap address, with its data under --state.")
  private boolean embedded;

  @Option(
      names = "--restart-tracks",
      paramLabel = "MODEL",
      description = "Start this model's tracks again if their stored state no longer fits it.")
  private List<String> restart = new ArrayList<>();

  @Option(
      names = "--metrics",
      paramLabel = "HOST:PORT",
      description = "Serve Prometheus metrics here.")
  private @Nullable String metrics;

  @Mixin private KafkaFlags kafka = new KafkaFlags();

  @Override
  public void run(Terminal terminal) throws Exception {
    JobConfig given =
        JobConfig.of(
            kafka.file(), kafka.bootstrap(), models, requireNonNull(main).plugins(), restart);
    String patience = String.valueOf(EmbeddedBroker.TRANSACTION_TIMEOUT.toMillis());
    JobConfig config =
        embedded
            ? given.with(
                given.broker().withDefault(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, patience))
            : given;
    if (metrics != null) {
      Addresses.requireFree(metrics, "--metrics");
    }
    Interrupt interrupt = Interrupt.listen();
    try (StateFolder folder = new StateFolder(state);
        EmbeddedBroker broker = embedded ? broker(folder, config, terminal) : null) {
      Preflight.job(config);
      config.warnings().forEach(warning -> terminal.say("Warning: " + warning));
      folder.latest().ifPresent(path -> terminal.say("Resuming from " + path));
      try (LocalJob job =
          new LocalJob(
              config, folder, metrics == null ? Map.of() : MetricsEndpoint.options(metrics))) {
        watch(job, config, interrupt, terminal);
        terminal.say("Stopping");
        terminal.say(
            job.stop()
                ? "Stopped. The state is in " + state
                : "Stopped. The job will resume from its last checkpoint in " + state);
      }
    }
  }

  /** A broker that cannot write ends the whole process, and would do so without a word. */
  private static EmbeddedBroker broker(StateFolder folder, JobConfig config, Terminal terminal)
      throws Exception {
    Exit.Procedure halt =
        (status, why) -> {
          terminal.say(
              "The embedded broker has stopped. "
                  + (folder.isFull()
                      ? folder.fullDisk() + " when you start it again"
                      : "It could not use " + folder.broker() + ". Run with --verbose to see why"));
          terminal.err().flush();
          Runtime.getRuntime().halt(1);
        };
    Exit.setHaltProcedure(halt);
    Exit.setExitProcedure(halt);
    if (folder.isFull()) {
      throw new Failure(folder.fullDisk() + " when you start it again");
    }
    return new EmbeddedBroker(folder.broker(), config.broker().bootstrap(), Map.of());
  }

  private static void watch(LocalJob job, JobConfig config, Interrupt interrupt, Terminal terminal)
      throws Exception {
    boolean announced = false;
    while (!interrupt.await(announced ? 1000 : 100)) {
      if (job.isRunning(terminal::say) && !announced) {
        announced = true;
        Topics topics = config.topics();
        terminal.say(
            "Running at %s: from %s to %s, %s%s and %s. Ctrl-C stops it"
                .formatted(
                    config.broker(),
                    String.join(", ", topics.measurements()),
                    topics.estimates(),
                    topics.alerts(),
                    Stream.of(topics.smoothed(), topics.sensors(), topics.assignments())
                        .filter(Objects::nonNull)
                        .map(topic -> ", " + topic)
                        .collect(Collectors.joining()),
                    topics.rejects()));
      }
    }
  }
}
