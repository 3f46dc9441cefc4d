package io.risktrack.bench;

import static io.risktrack.bench.Scoreboard.REPEATS;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.risktrack.cli.live.LocalJob;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.formats.text.Display;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.LocalCluster;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
  private static final long RECORDS = 9_000_000;
  private static final String RATE = "records/s";

  @TempDir static Path folder;
  private static LocalCluster cluster;
  private static Broker broker;
  private static int runs;

  /** The bytes of an estimate in the last run of the job, which the pass-throughs then write. */
  private static int estimateLength;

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

  private static Path config(String input, String more) throws IOException {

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
        %6$s
        """
            .formatted(
                run,
                broker.bootstrap(),
                input,
                folder.resolve(run),
                Integer.getInteger("bench.parallelism", LocalJob.PARALLELISM),
                more));
  }

  private static ProcessBuilder contender(
      Contender.Kind kind, Path config, String heap, int targets, long records) {
    return Programs.command(
        Programs.JAVA,
        "-Xms" + heap,
        "-Xmx" + heap,
        "-XX:+UseParallelGC",
        "--add-opens",
        "java.base/java.util=ALL-UNNAMED",
        "-Drisktrack.root=" + Programs.ROOT,
        "-Destimate.length=" + estimateLength,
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
      String input, String more, String heap, int targets, long records, Contender.Kind... kinds)
      throws Exception {
    // A job by itself is only a guide to sizing, and takes minutes.
    int repeats = kinds.length == 1 ? 1 : REPEATS;
    double[][] rates = new double[kinds.length][repeats];
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (int i = 0; i < kinds.length; i++) {
        Path config = config(input, more);
        rates[i][repeat] =
            Double.parseDouble(
                Programs.ok(contender(kinds[i], config, heap, targets, records))
                    .strip()
                    .replaceFirst("(?s).*\n", ""));
        if (kinds[i] == Contender.Kind.JOB) {
          estimateLength = lastEstimate(new ConfigFile(config).topics().estimates()).length;
        }
        try (Admin admin = Admin.create(broker.client(Map.of(), Map.of()))) {
          admin.deleteTopics(List.of(new ConfigFile(config).topics().estimates()));
        }
      }
    }
    return Arrays.stream(rates).map(Scoreboard.Figure::of).toList();
  }

  private static byte[] lastEstimate(String topic) throws Exception {
    List<byte[]> values = new ArrayList<>();
    try (Subscriber subscriber = new Subscriber(broker, List.of(topic), true)) {
      // The last records are in a transaction that was never committed.
      subscriber.keepUp(topic::equals, 1000, Duration.ofSeconds(30));
      Programs.await(
          "an estimate", () -> subscriber.pollRecords(record -> values.add(record.value())) > 0);
    }
    return values.get(values.size() - 1);
  }

  private static List<Scoreboard.Figure> kafkaToKafka(String format, String goal) throws Exception {
    Traffic.publish(broker, format, TARGETS, RECORDS, format.equals("avro"));
    List<Scoreboard.Figure> rates =
        race(
            format,
            "format: " + format,
            "1g",
            TARGETS,
            RECORDS,
            Contender.Kind.JOB,
            Contender.Kind.KEYED_PASS_THROUGH,
            Contender.Kind.STATEFUL_PASS_THROUGH);
    Scoreboard.add(
        "Kafka to Kafka with `format: " + format + "`",
        RATE,
        rates.get(0),
        "The keyed pass-through",
        rates.get(1),
        goal);
    Scoreboard.add(
        "That pass-through with a track's worth of state",
        RATE,
        rates.get(2),
        "The keyed pass-through",
        rates.get(1),
        "");
    return rates;
  }

  @Test
  void aJson() throws Exception {
    top = kafkaToKafka("json", "at least 0.6").get(0);
    Scoreboard.add(
        "The same job with `backend: rocksdb`",
        RATE,
        race("json", "backend: rocksdb", "1g", TARGETS, RECORDS / 4, Contender.Kind.JOB).get(0),
        "The heap",
        top,
        "");
  }

  @Test
  void aWithAvro() throws Exception {
    kafkaToKafka("avro", "");
  }

  @Test
  void cAMillionTargets() throws Exception {
    assumeTrue(top != null, "it needs the rate with 100,000 targets");
    Traffic.publish(broker, "million", 10 * TARGETS, RECORDS);
    Scoreboard.add(
        "The job, 1,000,000 targets, 6 GiB",
        RATE,
        race("million", "", "6g", 10 * TARGETS, RECORDS, Contender.Kind.JOB).get(0),
        "100,000 targets",
        top,
        "at least 0.6");
  }

  @Test
  void dLive() throws Exception {
    assumeTrue(top != null, "it needs the top rate");
    int targets = (int) (top.median() / 3);
    LiveRun live = LiveRun.measure(cluster, folder, targets);
    Scoreboard.add(
        Display.format("Send to committed alert, 99th percentile, %,d targets", targets),
        "s",
        Scoreboard.Figure.of(live.latency()),
        "lateness + idle + 2 checkpoints",
        Scoreboard.Figure.of(4),
        "at most 1");
    Scoreboard.add(
        "A cold job's time to catch up with that feed",
        "s",
        Scoreboard.Figure.of(live.catchUp()),
        "The time that it takes to start",
        Scoreboard.Figure.of(live.startUp()),
        "");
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
      times[1][i] =
          Programs.seconds(contender(Contender.Kind.EMPTY, config("none", ""), "1g", 1, 1));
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
