package io.risktrack.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.Publisher;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.formats.text.Times;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.Topics;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large state, and state that comes and goes, in the job as a process with a 2 GiB heap. */
class ScaleIT {
  @TempDir Path folder;

  private Programs.Running run(Path config) throws Exception {
    ProcessBuilder builder =
        Programs.risktrack(
            "run", "--embedded", "--config", config, "--state", folder.resolve("state"));
    builder.command(
        builder.command().stream().map(word -> word.equals("-Xmx1g") ? "-Xmx2g" : word).toList());
    return Programs.start(builder).awaitOutput("Running");
  }

  private Path config(String more) throws IOException {
    Files.writeString(folder.resolve("m.yaml"), Traffic.MODEL);
    return Files.writeString(
        folder.resolve("job.yaml"),
        "bootstrap: '" + Addresses.free() + "'\nmodels: m.yaml\n" + more);
  }

  @Test
  void aMillionLiveTargetsRunOnRocksDb() throws Exception {
    int targets = 1_000_000;
    ConfigFile config = new ConfigFile(config("backend: rocksdb\noutput: {covariance: false}"));
    try (Programs.Running job = run(folder.resolve("job.yaml"));
        Subscriber estimates = new Subscriber(config.broker(null), List.of("estimates"), true)) {
      Traffic.publish(config.broker(null), Topics.MEASUREMENTS, targets, 3L * targets);
      long[] counts = new long[2];
      for (int quiet = 0; counts[0] < 3L * targets && quiet < 1200; ) {
        quiet =
            estimates.poll(
                        (topic, value) -> {
                          counts[0]++;
                          counts[1] += new String(value, UTF_8).contains("\"vx\":0.0,") ? 1 : 0;
                        })
                    > 0
                ? 0
                : quiet + 1;
      }
      assertThat(counts).as("estimates, and tracks started").containsExactly(3L * targets, targets);
      assertThat(job.output()).doesNotContain("restarting");
    }
  }

  @Test
  void checkpointsLevelOffWhileTargetsComeAndGoForTenMinutes() throws Exception {
    Path config = config("retention: 45");
    List<Long> sizes = new ArrayList<>();
    try (Programs.Running job = run(config);
        Publisher publisher =
            new Publisher(new ConfigFile(config).broker(null), Topics.MEASUREMENTS)) {
      for (int second = 1; second <= 600; second++) {
        // Each second brings 100 new targets, which report for 10 s.
        for (int target = 100 * second; target < 100 * second + 1000; target++) {
          publisher.send(Traffic.name(target), Traffic.record(target, second * Times.SECOND));
        }
        Thread.sleep(1000);
        if (second % 30 == 0) {
          sizes.add(largestCheckpoint());
        }
      }
    }
    System.out.println("Checkpoint bytes every 30 s: " + sizes);
    assertThat(sizes.get(0)).isPositive().isLessThan(sizes.get(3));
    assertThat(Collections.max(sizes.subList(10, 20)))
        .isLessThan((long) (1.1 * Collections.max(sizes.subList(3, 10))));
  }

  private long largestCheckpoint() {
    return Arrays.stream(folder.resolve("state/checkpoints").toFile().listFiles()[0].listFiles())
        .mapToLong(
            checkpoint ->
                Arrays.stream(Objects.requireNonNullElse(checkpoint.listFiles(), new File[0]))
                    .mapToLong(File::length)
                    .sum())
        .max()
        .orElse(0);
  }
}
