package io.risktrack.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.kafka.BrokerException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackingJobTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("risktrack.root"), "examples");

  @TempDir Path folder;

  private JobConfig config(String text) throws IOException {
    return ClusterMain.parse(
        "--model",
        EXAMPLES.resolve("ais.yaml").toString(),
        "--bootstrap=127.0.0.1:1",
        "--config",
        Files.writeString(folder.resolve("job.yaml"), text).toString());
  }

  @Test
  void everyOperatorHasAUidAndNothingNeedsKryo() throws IOException {
    JobConfig config = config("");
    Configuration options = TrackingJob.options(config, new Configuration());
    assertThat(options.get(PipelineOptions.GENERIC_TYPES)).isFalse();
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(options);
    TrackingJob.build(environment, config);
    assertThat(environment.getStreamGraph().getStreamNodes())
        .extracting(StreamNode::getTransformationUID)
        .doesNotContainNull()
        .doesNotHaveDuplicates()
        .contains("track", "associate");
  }

  @Test
  void theExampleConfigurationShowsTheDefaults() throws IOException {
    JobConfig example = ClusterMain.parse("--config", EXAMPLES.resolve("job.yaml").toString());
    assertThat(example)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .ignoringFields("broker", "flink")
        .isEqualTo(config(""));
  }

  @Test
  void theUsersOptionsCountForMoreThanTheClustersAndThoseForMoreThanTheDefaults()
      throws IOException {
    Configuration cluster =
        Configuration.fromMap(
            Map.of("execution.checkpointing.interval", "5 s", "parallelism.default", "9"));
    assertThat(TrackingJob.options(config("parallelism: 3\nflink: {a: {b: c}}"), cluster).toMap())
        .containsEntry("parallelism.default", "3")
        .containsEntry("a.b", "c")
        .doesNotContainKey("execution.checkpointing.interval");
  }

  @Test
  void secretsPassThroughButAreNeverShown() throws IOException {
    JobConfig config =
        config(
            "kafka:\n"
                + "  sasl.jaas.config: X required username=\"u\" password=\"hunter2\";\n"
                + "  ssl.key.password: opensesame");
    assertThat(config.broker().client(Map.of(), Map.of()))
        .containsEntry("ssl.key.password", "opensesame");
    String shown =
        config
            + " "
            + config.broker()
            + BrokerException.of(
                    config.broker(), new KafkaException("cannot read 'hunter2' or opensesame"))
                .getMessage();
    assertThat(shown).contains("cannot read").doesNotContain("hunter2", "opensesame");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | 10 s",
        "checkpoint_interval: 30 |",
        "kafka: {transaction.timeout.ms: 20000} |",
        "flink: {execution.checkpointing.interval-during-backlog: 3 s} | 3 s"
      })
  void checkpointsAreRarerInABacklogWhereTransactionsAllowIt(
      String yaml, String expected, @TempDir Path folder) throws IOException {
    JobConfig config =
        JobConfig.of(
            new ConfigFile(Files.writeString(folder.resolve("job.yaml"), yaml)),
            "localhost:1",
            List.of(
                Files.writeString(
                    folder.resolve("m.yaml"),
                    "{motion: {type: constant-velocity, noise: 1}, sensors: {s: {type: position,"
                        + " sigma: 1}}}")),
            List.of(),
            List.of());
    assertThat(
            TrackingJob.options(config, new Configuration())
                .toMap()
                .get("execution.checkpointing.interval-during-backlog"))
        .isEqualTo(expected);
  }
}
