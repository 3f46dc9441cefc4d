package io.risktrack.cli;

import io.risktrack.cli.console.Sources;
import io.risktrack.cli.console.Terminal;
import io.risktrack.cli.live.PacedPublisher;
import io.risktrack.cli.live.Publisher;
import io.risktrack.engine.replay.Progress;
import io.risktrack.formats.InputException;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import io.risktrack.job.format.Formats;
import io.risktrack.job.kafka.Preflight;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "publish", description = "Sends logs to the measurement topic, keyed by target.")
final class PublishCommand implements Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "LOG",
      description =
          "CSV, JSON, NMEA, AIS, ASTERIX, ADS-B, GPX or Debrief; may be gzipped; - is stdin."
              + " udp://HOST:PORT listens, and tcp://HOST:PORT connects.")
  private List<String> logs = List.of();

  @Option(
      names = "--topic",
      paramLabel = "NAME",
      description = "Default: the first of the configuration's measurement topics.")
  private @Nullable String topic;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Play the log at N times its own pace. Default: as fast as possible.")
  private double speed = Double.POSITIVE_INFINITY;

  @Mixin private KafkaFlags kafka = new KafkaFlags();
  @Mixin private LogFlags flags = new LogFlags();

  @Override
  public void run(Terminal terminal) throws IOException, InterruptedException {
    if (!(speed > 0)) {
      throw new InputException("--speed must be above 0");
    }
    Broker broker = kafka.broker();
    Topics topics = kafka.file().topics();
    Formats formats = kafka.file().formats();
    String name = topic != null ? topic : topics.measurements().get(0);
    try (Sources sources = new Sources(logs, flags.options())) {
      Preflight.topics(broker, List.of(name), topics.partitions());
      boolean live = sources.isLive();
      PacedPublisher sender;
      try (Publisher publisher =
          new Publisher(broker, name, live ? Publisher.OUTAGE : Publisher.BRIEFLY)) {
        sender = new PacedPublisher(publisher, formats, speed, terminal);
        try (Progress.Status status =
            live
                ? terminal.status(() -> sender.counts("published"))
                : terminal.progress("Publishing", sources::progress)) {
          sources.read(sender);
        }
      }
      sender.finish("published");
    }
  }
}
