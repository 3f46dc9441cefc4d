package io.risktrack.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.StateFolder;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.LocalCluster;
import io.risktrack.support.Programs;
import io.risktrack.support.Workload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The thin jar on a cluster of separate processes, which are killed while records flow. */
class ClusterIT {
  private static final int PHASES = 6;

  @TempDir Path folder;
  private LocalCluster cluster;
  private Workload workload;
  private Path config;
  private String job;
  private int phase;

  private interface Fault {
    void strike() throws Exception;
  }

  @Test
  void everyFaultLeavesTheOutputThatReplayGives() throws Exception {
    try (LocalCluster started = new LocalCluster(folder.resolve("cluster")).start()) {
      cluster = started;
      workload = new Workload(folder, 40, 100 * PHASES);
      config =
          workload.config(
              cluster.bootstrap(),
              "",
              "backend: rocksdb\n"
                  + "idle: 3\n"
                  + "kafka: {delivery.timeout.ms: 180000, max.block.ms: 180000}");
      submit(4);
      during(() -> {});
      during(
          () -> {
            cluster.kill("taskmanager1");
            cluster.start("taskmanager1");
          });
      during(
          () -> {
            cluster.kill("broker");
            cluster.start("broker");
          });
      during(
          () -> {
            cluster.kill("jobmanager");
            Path checkpoint;
            try (StateFolder state = new StateFolder(cluster.folder())) {
              checkpoint = state.latest().orElseThrow();
            }
            cluster.start("jobmanager");
            submit(4, "--fromSavepoint", checkpoint);
          });
      during(
          () ->
              submit(
                  3,
                  "--fromSavepoint",
                  cluster.flink("stop", job).replaceFirst("(?s).*Path: (\\S+).*", "$1")));
      during(
          () -> {
            Path checkpoints = cluster.folder().resolve("checkpoints").resolve(job);
            Path away = Files.move(checkpoints, folder.resolve("away"));
            Files.createFile(checkpoints);
            Thread.sleep(8000);
            Files.delete(checkpoints);
            Files.move(away, checkpoints);
            assertThat(cluster.folder().resolve("jobmanager.log"))
                .content()
                .containsPattern(
                    "Failed to (trigger or complete )?checkpoint \\d+ for job "
                        + job
                        + "|Failed to trigger checkpoint for job "
                        + job);
          });
    }
  }

  private void submit(int parallelism, Object... more) throws Exception {
    Stream<Object> jar =
        Stream.of(Programs.ROOT.resolve("job/target/risktrack-job.jar"), "--config", config);
    String output =
        cluster.flink(
            Stream.of(
                    Stream.of("run", "--detached", "--parallelism", parallelism),
                    Arrays.stream(more),
                    jar)
                .flatMap(words -> words)
                .toArray());
    job = output.replaceFirst("(?s).*JobID (\\w+).*", "$1");
  }

  /**
   * Publishes the next part of the log over ten seconds, strikes meanwhile, and checks the whole.
   */
  private void during(Fault fault) throws Exception {
    Path part = workload.part((double) phase / PHASES, (double) ++phase / PHASES);
    CompletableFuture<String> load =
        CompletableFuture.supplyAsync(
            () -> Programs.cli("publish", part, "--config", config, "--speed", 10));
    Thread.sleep(4000);
    fault.strike();
    load.get();
    workload.replayed((double) phase / PHASES).assertCommittedBy(new ConfigFile(config));
  }
}
