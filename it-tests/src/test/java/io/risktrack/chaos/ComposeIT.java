package io.risktrack.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.risktrack.support.Compose;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The thin jar on Flink's own distribution, with the commands and settings of deploy/compose.yaml.
 * A network namespace with only loopback stands in for Docker's network, and folders for its
 * volumes. Give -Dflink.home=DIR, or have micromamba on the PATH.
 */
class ComposeIT {
  private static final String BOOTSTRAP = "127.0.0.1:19092";
  private static final int TARGETS = 20;
  private static final int SECONDS = 40;

  @TempDir Path folder;
  private JsonNode services;
  private Path flink;
  private long network;

  @Test
  void aRestartedJobManagerRepeatsNothing() throws Exception {
    services = Compose.services();
    flink = distribution();
    assumeSuccess(
        "a network namespace cannot be made",
        Programs.command(
            Programs.require("unshare"), "-rn", Programs.require("ip"), "link", "set", "lo", "up"));
    Files.writeString(
        folder.resolve("hosts"),
        "127.0.0.1 localhost kafka jobmanager taskmanager "
            + Programs.ok(Programs.command("hostname")));
    try (Programs.Running holder =
        Programs.start(
                Programs.command(
                    "unshare",
                    "-rn",
                    "sh",
                    "-c",
                    "ip link set lo up && echo up && exec sleep 1200"))
            .awaitOutput("up")) {
      network = holder.process().pid();
      try (Programs.Running broker = inside(Programs.broker(folder.resolve("kafka"), BOOTSTRAP))) {
        publish(0, SECONDS);
        try (Programs.Running taskmanager = service("taskmanager");
            Programs.Running tail = tail()) {
          try (Programs.Running jobmanager = service("jobmanager")) {
            await(tail, TARGETS * SECONDS, jobmanager);
            assertThat(taskmanager.output())
                .contains("Using incubator modules", "-XX:+UseParallelGC");
            publish(SECONDS, 2 * SECONDS);
          }
          publish(2 * SECONDS, 3 * SECONDS);
          try (Programs.Running jobmanager = service("jobmanager")) {
            await(tail, 3 * TARGETS * SECONDS, jobmanager);
            Thread.sleep(5000);
            assertThat(jobmanager.output()).contains("Restoring job");
          }
          Programs.cli(
              "replay",
              log(0, 3 * SECONDS),
              "--model",
              mounted("/models/solent-positions.yaml"),
              "--out",
              folder.resolve("out"));
          assertThat(estimates(tail).stream().sorted())
              .containsExactlyElementsOf(
                  Emissions.read(folder.resolve("out")).estimates().stream().sorted().toList());
        }
      }
    }
  }

  private Path distribution() throws Exception {
    String given = System.getProperty("flink.home");
    if (given != null) {
      return Path.of(given);
    }
    Programs.require("micromamba");
    Path home = folder.resolve("flink");
    assumeSuccess(
        "Flink's distribution cannot be had",
        Programs.command(Programs.ROOT.resolve("it-tests/flink-distribution"), home));
    return home;
  }

  private static void assumeSuccess(String otherwise, ProcessBuilder builder) throws Exception {
    try (Programs.Running program = Programs.start(builder)) {
      assumeTrue(program.exit() == 0, otherwise + ": " + program.output());
    }
  }

  private Programs.Running inside(ProcessBuilder builder) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "nsenter",
                "-t",
                String.valueOf(network),
                "-U",
                "-n",
                "--preserve-credentials",
                "timeout",
                "900"));
    command.addAll(builder.command());
    builder
        .environment()
        .put("JAVA_TOOL_OPTIONS", "-Djdk.net.hosts.file=" + folder.resolve("hosts"));
    return Programs.start(builder.command(command));
  }

  /**
   * Starts a service of the Flink image as that image's entry point does, from a fresh
   * configuration.
   */
  private Programs.Running service(String name) throws Exception {
    Path conf = Files.createTempDirectory(folder, name);
    Programs.ok(Programs.command("cp", "-R", flink.resolve("conf") + "/.", conf));
    JsonNode environment = services.get(name).get("environment");
    Stream<String> options =
        environment
            .get("FLINK_PROPERTIES")
            .asText()
            .lines()
            .map(line -> "-D" + mounted(line.replaceAll("\\s", "").replaceFirst(":", "=")));
    Programs.ok(
        Programs.command(
            Stream.concat(
                    Stream.of(
                        flink.resolve("bin/config-parser-utils.sh"),
                        conf,
                        flink.resolve("bin"),
                        flink.resolve("lib")),
                    options)
                .toArray()));
    List<String> words = Compose.words(services.get(name).get("command"));
    ProcessBuilder builder =
        Programs.command(
            Stream.concat(
                    Stream.of(flink.resolve("bin/" + words.get(0) + ".sh"), "start-foreground"),
                    words.stream().skip(1).map(this::mounted))
                .toArray());
    environment
        .properties()
        .forEach(entry -> builder.environment().put(entry.getKey(), entry.getValue().asText()));
    builder
        .environment()
        .putAll(
            Map.of(
                "FLINK_CONF_DIR",
                conf.toString(),
                "FLINK_LOG_DIR",
                conf.toString(),
                "FLINK_PID_DIR",
                conf.toString()));
    return inside(builder);
  }

  private String mounted(String text) {
    return text.replace("/state", folder.resolve("state").toString())
        .replace("/models", Programs.ROOT.resolve("examples").toString())
        .replace("/opt/risktrack", Programs.ROOT.resolve("job/target").toString());
  }

  private Path log(int from, int to) throws IOException {
    return Files.write(
        Files.createTempFile(folder, "log", ".jsonl"),
        IntStream.range(TARGETS * from, TARGETS * to)
            .mapToObj(i -> new String(Traffic.record(i % TARGETS, Traffic.time(i, TARGETS)), UTF_8))
            .map(line -> line.replace("gps", "fix"))
            .toList());
  }

  private void publish(int from, int to) throws Exception {
    try (Programs.Running publish =
        inside(Programs.risktrack("publish", log(from, to), "--bootstrap", BOOTSTRAP))) {
      assertThat(publish.exit()).as(publish.output()).isZero();
    }
  }

  /** Follows the estimates, once the topic exists. */
  private Programs.Running tail() throws IOException {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "until \"$@\"; do sleep 3; done", "sh"));
    command.addAll(
        Programs.risktrack("tail", "estimates", "--from-start", "--bootstrap", BOOTSTRAP)
            .command());
    return inside(new ProcessBuilder(command));
  }

  private static List<String> estimates(Programs.Running tail) throws IOException {
    return tail.output().lines().filter(line -> line.startsWith("{")).toList();
  }

  private static void await(Programs.Running tail, int count, Programs.Running jobmanager)
      throws Exception {
    Programs.await(
        count + " estimates",
        () -> estimates(tail).size() >= count || !jobmanager.process().isAlive());
    assertThat(jobmanager.process().isAlive()).as(jobmanager.output()).isTrue();
  }
}
