package io.risktrack.cli;

import io.risktrack.job.config.Broker;
import io.risktrack.job.config.ConfigFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that talks to Kafka. */
final class KafkaFlags {
  @Option(names = "--bootstrap", paramLabel = "HOST:PORT", description = "The Kafka broker.")
  private @Nullable String bootstrap;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Topics, timing, and Kafka's and Flink's own properties.")
  private @Nullable Path config;

  ConfigFile file() {
    return new ConfigFile(config);
  }

  Broker broker() {
    return file().broker(bootstrap);
  }

  @Nullable String bootstrap() {
    return bootstrap;
  }
}
