package io.risktrack.bench;

import static io.risktrack.bench.Scoreboard.REPEATS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.formats.text.Display;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.LocalCluster;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Whole jobs, each in turn beside its peers, against a broker in another process. */
@TestMethodOrder(MethodOrderer.MethodName.class)
class JobsIT {

  private static final int TARGETS = 100_000;
  private static final long RECORDS = 12_000_000;
  private static final String RATE = "records/s";

  @TempDir static Path folder;
  private static LocalCluster cluster;
  private static Broker broker;
  private static int runs;
  private static Scoreboard.Figure top;

  @BeforeAll
  static void start() throws Exception {
    cluster = new LocalCluster(folder.resolve("cluster")).start("broker");
    broker = new Broker(cluster.bootstrap(), Map.of());
    Files.writeString(folder.resolve("m.yaml"), Traffic.MODEL);
  }

  @AfterAll
  static void stop() throws Exception {
    cluster.close();
  }

  /**
   * A job with no input topic has every core. Otherwise it leaves half to the broker, as `run`
   * does.
   */
  private static Path config(String input) throws IOException {
    int cores = Runtime.getRuntime().availableProcessors();
    String run = "run" + ++runs;
    return Files.writeString(
        folder.resolve(run + ".yaml"),
        """
        name: %1$s
        bootstrap: "%2$s"
        models: m.yaml
        topics: {measurements: %3$s, estimates: %1$s-e, alerts: %1$s-a, rejects: %1$s-r}
        parallelism: %5$s
        flink: {execution.checkpointing.dir: "file:%4$s"}
        """
            .formatted(
                run,
                broker.bootstrap(),
                input,
                folder.resolve(run),
                Integer.getInteger(
                    "bench.parallelism", input.equals("none") ? cores : Math.max(1, cores / 2))));
  }

  private static ProcessBuilder contender(
      Contender.Kind kind, Path config, String heap, int targets, long records) throws IOException {
    Programs.cli(
        "replay",
        Files.write(
            folder.resolve("sample.jsonl"),
            LongStream.range(0, 9)
                .mapToObj(k -> new String(Traffic.record(777, Traffic.time(k, 1)), UTF_8))
                .toList()),
        "--model",
        folder.resolve("m.yaml"),
        "--out",
        folder.resolve("sample"));
    int length = Files.readAllLines(folder.resolve("sample/estimates.jsonl")).get(8).length();
    return Programs.command(
        Programs.JAVA,
        "-Xms" + heap,
        "-Xmx" + heap,
        "-XX:+UseParallelGC",
        "--add-opens",
        "java.base/java.util=ALL-UNNAMED",
        "-Drisktrack.root=" + Programs.ROOT,
        "-Destimate.length=" + length,
        "-cp",
        System.getProperty("java.class.path"),
        Contender.class.getName(),
        kind,
        config,
        targets,
        records);
  }

  /** The kinds take turns, so that a drift in the machine's speed hits them alike. */
  private static List<Scoreboard.Figure> race(
      String input, String heap, int targets, long records, Contender.Kind... kinds)
      throws Exception {
    double[][] rates = new double[kinds.length][REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      for (int i = 0; i < kinds.length; i++) {
        Path config = config(input);
        rates[i][repeat] =
            Double.parseDouble(
                Programs.ok(contender(kinds[i], config, heap, targets, records))
                    .strip()
                    .replaceFirst("(?s).*\n", ""));
        try (Admin admin = Admin.create(broker.client(Map.of(), Map.of()))) {
          admin.deleteTopics(List.of(new ConfigFile(config).topics().estimates()));
        }
      }
    }
    return Arrays.stream(rates).map(Scoreboard.Figure::of).toList();
  }

  @Test
  void aKafkaToKafka() throws Exception {
    Traffic.publish(broker, "many", TARGETS, RECORDS);
    List<Scoreboard.Figure> rates =
        race(
            "many",
            "1g",
            TARGETS,
            RECORDS,
            Contender.Kind.JOB,
            Contender.Kind.PASS_THROUGH,
            Contender.Kind.KEYED_PASS_THROUGH);
    top = rates.get(0);
    Scoreboard.add(
        "The job, 100,000 targets, 1 GiB",
        RATE,
        top,
        "A pass-through",
        rates.get(1),
        "at least 0.8");
    Scoreboard.add("The same", RATE, top, "A keyed pass-through", rates.get(2), "");
  }

  @Test
  void bWithoutKafka() throws Exception {
    List<Scoreboard.Figure> rates =
        race(
            "none",
            "1g",
            TARGETS,
            2 * RECORDS,
            Contender.Kind.GRAPH,
            Contender.Kind.THINNED_GRAPH,
            Contender.Kind.VALUE_STATE);
    Scoreboard.add(
        "The job without Kafka",
        RATE,
        rates.get(0),
        "One `ValueState`",
        rates.get(2),
        "at least 0.5");
    Scoreboard.add(
        "The same, writing next to no JSON",
        RATE,
        rates.get(1),
        "One `ValueState`",
        rates.get(2),
        "");
  }

  @Test
  void cAMillionTargets() throws Exception {
    assumeTrue(top != null, "it needs the rate with 100,000 targets");
    Traffic.publish(broker, "million", 10 * TARGETS, RECORDS);
    Scoreboard.add(
        "The job, 1,000,000 targets, 6 GiB",
        RATE,
        race("million", "6g", 10 * TARGETS, RECORDS, Contender.Kind.JOB).get(0),
        "100,000 targets",
        top,
        "at least 0.6");
  }

  @Test
  void dLive() throws Exception {
    assumeTrue(top != null, "it needs the top rate");
    int targets = (int) (top.median() / 2);
    LiveRun live = LiveRun.measure(cluster, folder, targets);
    Scoreboard.add(
        Display.format("Send to committed alert, 99th percentile, %,d targets", targets),
        "s",
        Scoreboard.Figure.of(live.latency()),
        "lateness + idle + 2 checkpoints",
        Scoreboard.Figure.of(4),
        "at most 1");
    Scoreboard.add(
        "The job's CPU for a record, in that run",
        "microseconds",
        Scoreboard.Figure.of(live.jobMicros()),
        "The broker's",
        Scoreboard.Figure.of(live.brokerMicros()),
        "");
    Scoreboard.add(
        "A stored track with its constraint, name and timer",
        "bytes",
        Scoreboard.Figure.of(live.bytes()),
        "The limit",
        Scoreboard.Figure.of(400),
        "at most 1");
  }

  @Test
  void eStartUp() throws Exception {
    double[][] times = new double[2][REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      Path examples = Programs.ROOT.resolve("examples");
      times[0][i] =
          Programs.seconds(
              Programs.risktrack(
                  "replay",
                  examples.resolve("samples/ais.csv"),
                  "--model",
                  examples.resolve("ais.yaml"),
                  "--out",
                  folder.resolve("small")));
      times[1][i] = Programs.seconds(contender(Contender.Kind.EMPTY, config("none"), "1g", 1, 1));
    }
    Scoreboard.add(
        "`replay` of a small log",
        "s",
        Scoreboard.Figure.of(times[0]),
        "An empty Flink job",
        Scoreboard.Figure.of(times[1]),
        "at most 1.3");
  }
}
