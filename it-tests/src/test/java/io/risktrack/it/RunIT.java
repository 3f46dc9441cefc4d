package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.StateFolder;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.format.AvroJson;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import io.risktrack.support.Workload;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** `run` as a process of its own. */
class RunIT {

  @TempDir Path folder;

  private Programs.Running run(Path config, Object... more) throws Exception {
    return Programs.start(
        Programs.risktrack(
            Stream.concat(
                    Stream.of(
                        "run",
                        "--embedded",
                        "--config",
                        config,
                        "--state",
                        folder.resolve("the state")),
                    Arrays.stream(more))
                .toArray()));
  }

  @Test
  void survivesSigkillThenStopsCleanlyAndResumesAtAnotherParallelismInAvro() throws Exception {
    Workload workload = new Workload(folder, 15, 240);
    String bootstrap = Addresses.free();
    Path config = workload.config(bootstrap, "", "");
    try (Programs.Running first = run(config).awaitOutput("Running")) {
      Programs.cli("publish", workload.part(0, 0.2), "--config", config);
      Emissions.committed(new ConfigFile(config), 1);
      Programs.cli("publish", workload.part(0.2, 0.6), "--config", config);
    }
    String metrics = Addresses.free();
    try (Programs.Running second =
        run(config, "--metrics", metrics).awaitOutput("Resuming").awaitOutput("Running")) {
      workload.replayed(0.6).assertCommittedBy(new ConfigFile(config));
      assertEveryMetricInUseIsServed(metrics);
      second.stopCleanly();
      assertThat(second.output())
          .contains("Stopped. The state is in")
          .doesNotContain("Exception", "INFO");
    }
    try (Programs.Running third =
        run(workload.config(
                bootstrap, "", "parallelism: 3\nreaders: 2\nformat: avro\navro: {version: 2}"))
            .awaitOutput("savepoint")
            .awaitOutput("Running")) {
      Programs.cli("publish", workload.part(0.6, 1), "--config", config);
      workload.replayed(1).assertCommittedBy(new ConfigFile(config));
      assertEveryTopicHasAvro(new ConfigFile(config));
      third.stopCleanly();
    }
    Path particle = folder.resolve("particle.yaml");
    Files.writeString(particle, Files.readString(particle).replaceFirst("filter: .*", ""));
    try (Programs.Running refused = run(config)) {
      assertThat(refused.exit()).isEqualTo(2);
      assertThat(refused.output())
          .contains("cannot go on as \"kalman", "--restart-tracks particle");
    }
  }

  private static void assertEveryTopicHasAvro(ConfigFile config) throws Exception {
    Set<String> without = new HashSet<>(config.topics().all());
    try (Subscriber subscriber = new Subscriber(config.broker(null), config.topics().all(), true)) {
      Programs.await(
          "Avro on " + without,
          () -> {
            subscriber.pollRecords(
                record ->
                    without.removeIf(
                        topic -> topic.equals(record.topic()) && AvroJson.isAvro(record.value())));
            return without.isEmpty();
          });
    }
  }

  private static void assertEveryMetricInUseIsServed(String address) throws Exception {
    String page;
    try (InputStream in = URI.create("http://" + address + "/metrics").toURL().openStream()) {
      page = new String(in.readAllBytes(), UTF_8);
    }
    for (String file : List.of("dashboard.json", "rules.yml")) {
      String text = Files.readString(Programs.ROOT.resolve("deploy/monitoring").resolve(file));
      assertThat(Pattern.compile("flink_\\w+").matcher(text).results().map(MatchResult::group))
          .isNotEmpty()
          .allMatch(name -> page.contains("\n" + name + "{"));
    }
    assertThat(page).doesNotContain("t01");
    assertThat(
            page.lines()
                .filter(line -> line.matches("flink.*live_tracks.*model=\"kalman\".*"))
                .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".* ", "")))
                .sum())
        .isEqualTo(15);
  }

  /**
   * The fixture holds a savepoint, its models, the log's two halves and the second half's output.
   * It was written once, with -Drisktrack.fixtures=true, and must never change.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aStoredSavepointStillResumes(int format) throws Exception {
    Path fixture = Programs.ROOT.resolve("it-tests/src/test/resources/savepoint.v" + format);
    if (Boolean.getBoolean("risktrack.fixtures") && !Files.exists(fixture)) {
      writeFixture(fixture);
    }
    Path state = folder.resolve("resumed");
    Programs.ok(
        Programs.command(
            "cp",
            "-r",
            fixture.resolve("savepoint"),
            Files.createDirectories(state.resolve("savepoints"))));
    String bootstrap = Addresses.free();
    Path config =
        Files.writeString(
            folder.resolve("job.yaml"),
            "bootstrap: '%s'\ntopics: {measurements: in}\nparallelism: 2\nmodels: %s"
                .formatted(
                    bootstrap, models(fixture).stream().map(model -> "'" + model + "'").toList()));
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), bootstrap, Map.of())) {
      Programs.cli(
          "publish",
          fixture.resolve("before.jsonl"),
          fixture.resolve("after.jsonl"),
          "--config",
          config);
      try (Programs.Running resumed =
          Programs.start(Programs.risktrack("run", "--config", config, "--state", state))
              .awaitOutput("Running")) {
        List<String> expected = Files.readAllLines(fixture.resolve("estimates.txt"));
        assertThat(
                brief(
                    Emissions.committed(
                            new ConfigFile(config),
                            all -> all.estimates().size() >= expected.size())
                        .estimates()))
            .zipSatisfy(expected, RunIT::assertGoesOnAs);
      }
    }
  }

  /**
   * Which of two close tracks takes a bearing may differ between releases. So tracks from crossed
   * bearings keep their ids and steps, and their places to well within a bearing's 50 m.
   */
  private static void assertGoesOnAs(String actual, String expected) {
    if (!expected.contains("\"model\":\"field\"")) {
      assertThat(actual).isEqualTo(expected);
      return;
    }
    int x = expected.lastIndexOf(':') + 1;
    assertThat(actual).startsWith(expected.substring(0, x));
    assertThat(Double.parseDouble(actual.substring(x)))
        .isCloseTo(Double.parseDouble(expected.substring(x)), within(15.0));
  }

  private static List<Path> models(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".yaml") && !file.endsWith("job.yaml"))
          .sorted()
          .toList();
    }
  }

  /** Enough of each estimate to show that its track went on, and none of the last digits. */
  private static List<String> brief(List<String> estimates) {
    return estimates.stream()
        .map(estimate -> estimate.replaceFirst("(\"state\":[^.]*\\.\\d{1,3}).*", "$1"))
        .sorted()
        .toList();
  }

  private void writeFixture(Path fixture) throws Exception {
    Workload workload = new Workload(Files.createDirectories(folder.resolve("fixture")), 3, 24);
    Path config = workload.config(Addresses.free(), "", "idle: 10");
    List<String> before;
    try (Programs.Running first = run(config).awaitOutput("Running")) {
      Programs.cli("publish", workload.part(0, 0.6), "--config", config);
      workload.replayed(0.6).assertCommittedBy(new ConfigFile(config));
      // These are still waiting when the savepoint is taken.
      Programs.cli("publish", workload.part(0.6, 0.75), "--config", config);
      Thread.sleep(2000);
      before = brief(Emissions.committed(new ConfigFile(config), 1).estimates());
      first.stopCleanly();
    }
    Files.createDirectories(fixture);
    try (StateFolder state = new StateFolder(folder.resolve("the state"))) {
      Programs.ok(
          Programs.command("cp", "-r", state.latest().orElseThrow(), fixture.resolve("savepoint")));
    }
    for (Path model : models(config.getParent())) {
      Files.copy(model, fixture.resolve(model.getFileName()));
    }
    Files.copy(config.resolveSibling("bay.json"), fixture.resolve("bay.json"));
    Files.copy(workload.part(0, 0.75), fixture.resolve("before.jsonl"));
    Files.copy(workload.part(0.75, 1), fixture.resolve("after.jsonl"));
    Files.write(
        fixture.resolve("estimates.txt"),
        brief(workload.replayed(1).estimates()).stream()
            .filter(estimate -> !before.contains(estimate))
            .toList());
  }

  @Test
  void anUnreachableBrokerIsOneLine() throws Exception {
    try (Programs.Running run =
        Programs.start(
            Programs.risktrack(
                "run",
                "--model",
                Programs.ROOT.resolve("examples/ais.yaml"),
                "--bootstrap",
                Addresses.free(),
                "--state",
                folder))) {
      assertThat(run.exit()).isEqualTo(1);
      assertThat(run.output()).startsWith("No Kafka broker answers at 127.0.0.1:").hasLineCount(1);
    }
  }
}
