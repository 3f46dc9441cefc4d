package io.risktrack.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.flink.types.GraphTypes;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.job.TrackingJob;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.config.Topics;
import io.risktrack.job.kafka.MeasurementSource;
import io.risktrack.job.kafka.OutputSinks;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Emissions;
import io.risktrack.support.LoopbackFlink;
import io.risktrack.support.Programs;
import io.risktrack.support.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.junit5.MiniClusterExtension;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The real graph between real topics, on Flink's test cluster. */
class ExactlyOnceIT {
  @RegisterExtension static final MiniClusterExtension FLINK = LoopbackFlink.withSlots(3);

  private static final AtomicInteger FAILURES = new AtomicInteger();
  private static final String PLAIN =
      "motion: {type: constant-velocity, noise: 1}\nsensors: {'*': {type: position, sigma: 5}}";

  @TempDir static Path kafka;
  private static String bootstrap;
  private static EmbeddedBroker broker;

  @TempDir Path folder;
  private JobClient job;

  @BeforeAll
  static void startBroker() throws Exception {
    bootstrap = Addresses.free();
    // The cap of a stock broker.
    broker = new EmbeddedBroker(kafka, bootstrap, Map.of("transaction.max.timeout.ms", "900000"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @AfterEach
  void cancel() throws Exception {
    if (job != null) {
      job.cancel().get();
      Programs.await("the job to end", () -> job.getJobStatus().get().isTerminalState());
    }
  }

  /** Fails some records after a checkpoint, when output is both committed and still to commit. */
  private static final class Saboteur
      implements MapFunction<Envelope, Envelope>, CheckpointListener {
    private static final long serialVersionUID = 1L;
    private int seen;
    private int fuse = -1;

    @Override
    public Envelope map(Envelope envelope) throws InterruptedException {
      if (FAILURES.get() > 0 && ++seen % 2 == 0) {
        Thread.sleep(1);
      }
      if (--fuse == 0 && FAILURES.getAndDecrement() > 0) {
        throw new IllegalStateException("injected");
      }
      return envelope;
    }

    @Override
    public void notifyCheckpointComplete(long id) {
      fuse = fuse < 0 && seen > 100 ? 150 : fuse;
    }
  }

  private void start(Path file) throws Exception {
    JobConfig config = JobConfig.of(new ConfigFile(file), null, List.of(), List.of(), List.of());
    Preflight.job(config);
    Configuration options = TrackingJob.options(config, new Configuration());
    options.set(
        CheckpointingOptions.CHECKPOINTS_DIRECTORY,
        folder.resolve("checkpoints").toUri().toString());
    StreamExecutionEnvironment environment =
        StreamExecutionEnvironment.getExecutionEnvironment(options);
    environment.setParallelism(options.get(CoreOptions.DEFAULT_PARALLELISM));
    Topics topics = config.topics();
    TrackingJob.Extras extras =
        TrackingJob.build(
            MeasurementSource.stream(environment, config)
                .map(new Saboteur(), GraphTypes.ENVELOPE)
                .setParallelism(config.source().readers()),
            config.tracking(),
            OutputSinks.of(config, topics.estimates()),
            OutputSinks.of(config, topics.alerts()),
            OutputSinks.of(config, topics.rejects()));
    if (topics.sensors() != null) {
      extras.sensors().sinkTo(OutputSinks.of(config, topics.sensors())).uid("sensors");
    }
    if (topics.assignments() != null) {
      extras.assignments().sinkTo(OutputSinks.of(config, topics.assignments())).uid("assigned");
    }
    job = environment.executeAsync();
  }

  @ParameterizedTest
  @CsvSource({"1, 1, heap", "3, 2, rocksdb"})
  void failuresInMidStreamChangeNothingOnAnyTopic(int parallelism, int readers, String backend)
      throws Exception {
    Workload workload = new Workload(folder, 20, 200);
    Path config =
        workload.config(
            bootstrap,
            backend,
            "parallelism: %d\nreaders: %d\nbackend: %s\ncheckpoint_interval: 0.3"
                .formatted(parallelism, readers, backend));
    Programs.cli("publish", workload.part(0, 1), "--config", config);
    Emissions expected = workload.replayed(1);
    FAILURES.set(3);
    start(config);
    // A cluster has only what the job brings with it.
    Files.delete(folder.resolve("bay.json"));
    assertThat(String.join("", expected.alerts()))
        .contains(
            "kalman",
            "particle",
            "chain",
            "confirmed",
            "cleared",
            "shared",
            "\"zone\"",
            "\"change\"");
    assertThat(String.join("", expected.rejects()))
        .contains("malformed", "duplicate", "future", "unknown-sensor");
    expected.assertCommittedBy(new ConfigFile(config));
    assertThat(FAILURES.getAndSet(0)).isLessThanOrEqualTo(0);
  }

  private Path plainConfig(String prefix, String more) throws IOException {
    Files.writeString(folder.resolve("plain.yaml"), PLAIN);
    return Files.writeString(
        folder.resolve("job.yaml"),
        "bootstrap: '%s'\nmodels: plain.yaml\ntopics: {measurements: [%2$sa, %2$sb], estimates: %2$se, alerts: %2$sl, rejects: %2$sr}\n%3$s"
            .formatted(bootstrap, prefix, more));
  }

  private static KafkaProducer<String, String> producer() {
    return new KafkaProducer<>(
        Map.of(
            "bootstrap.servers",
            bootstrap,
            "max.request.size",
            4 << 20,
            "max.in.flight.requests.per.connection",
            1),
        new StringSerializer(),
        new StringSerializer());
  }

  private static String fix(String target, double time, String sensor) {
    return "{\"time\":%s,\"target\":\"%s\",\"sensor\":\"%s\",\"x\":%1$s,\"y\":0}"
        .formatted(time, target, sensor);
  }

  /** One topic has the target's odd seconds at once; the other its even ones, among much else. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  @SuppressWarnings("FutureReturnValueIgnored")
  void aBacklogInSeveralTopicsIsAlignedAndAnOldLogBesideLiveDataIsTracked(int readers)
      throws Exception {
    String prefix = "aligned" + readers;
    Path config = plainConfig(prefix, "parallelism: 2\nreaders: " + readers);
    Preflight.topics(new ConfigFile(config).broker(null), List.of(prefix + "a", prefix + "b"), 2);
    List<String> lines = new ArrayList<>();
    try (KafkaProducer<String, String> producer = producer()) {
      BiConsumer<String, String> send =
          (topic, line) -> {
            producer.send(
                new ProducerRecord<>(
                    prefix + topic, topic.equals("a") ? 0 : readers - 1, null, line));
            lines.add(line);
          };
      // With one reader the backlog is longer than a waiting room, so only the merge can align it.
      int steps = readers == 1 ? 25_000 : 3000;
      IntStream.range(0, steps).forEach(k -> send.accept("a", fix("t", 2 * k + 1, "odd")));
      IntStream.range(0, 3 * steps)
          .forEach(
              k ->
                  send.accept(
                      "b",
                      k % 3 == 0
                          ? fix("t", 2 * k / 3.0, "even")
                          : fix("other" + k % 3, 2 * k / 3.0, "even")));
      send.accept("a", fix("live", Instant.now().toEpochMilli() / 1e3, "odd"));
      IntStream.range(0, 50).forEach(k -> send.accept("a", fix("old", k, "odd")));
    }
    start(config);
    Programs.cli(
        "replay",
        Files.write(folder.resolve("log.jsonl"), lines),
        "--model",
        folder.resolve("plain.yaml"),
        "--out",
        folder.resolve("out"));
    Emissions.read(folder.resolve("out")).assertCommittedBy(new ConfigFile(config));
  }

  @Test
  void badRecordsBecomeRejectsAndTheJobGoesOn() throws Exception {
    Path config = plainConfig("bad", "");
    start(config);
    String good = fix("t", 1, "s");
    try (KafkaProducer<String, String> producer = producer()) {
      for (String value :
          Arrays.asList(
              "\u0000\u0001garbage",
              "",
              null,
              good.replace("\"y\":0", "\"y\":NaN"),
              "[".repeat(5000),
              good + " ".repeat(1 << 20),
              fix("t", 4_070_908_800.0, "s"),
              good)) {
        producer.send(new ProducerRecord<>("bada", 0, null, value)).get();
      }
    }
    Emissions committed = Emissions.committed(new ConfigFile(config), 8);
    assertThat(committed.estimates()).singleElement().asString().contains("1970-01-01T00:00:01Z");
    assertThat(committed.rejects())
        .allMatch(reject -> reject.contains("\"topic\":\"bada\",\"partition\":0,\"offset\":"))
        .extracting(reject -> reject.split("\"", -1)[3])
        .containsExactlyInAnyOrder(
            "malformed", "malformed", "malformed", "malformed", "malformed", "too-large", "future");
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", bootstrap, "auto.offset.reset", "earliest"),
            new StringDeserializer(),
            new StringDeserializer())) {
      consumer.assign(
          IntStream.range(0, Topics.PARTITIONS)
              .mapToObj(i -> new TopicPartition("bade", i))
              .toList());
      ConsumerRecord<String, String> estimate =
          consumer.poll(Duration.ofSeconds(30)).iterator().next();
      assertThat(estimate.key()).isEqualTo("t");
      assertThat(Instant.ofEpochMilli(estimate.timestamp()))
          .as("dated now, or retention would delete it")
          .isAfter(Instant.now().minusSeconds(3600));
    }
  }

  @Test
  void aMissingTopicOrATimeoutAboveTheBrokersCapIsNamedBeforeTheJobStarts() {
    assertThatThrownBy(
            () -> Preflight.topics(new Broker(bootstrap, Map.of()), List.of("absent"), 0))
        .hasMessageContaining("no topic absent");
    assertThatThrownBy(() -> start(plainConfig("cap", "kafka: {transaction.timeout.ms: 3600000}")))
        .hasMessageContaining("transaction.max.timeout.ms");
  }

  /** A buoy knows no tile, so its bearings go to any partition. */
  @Test
  @SuppressWarnings("FutureReturnValueIgnored")
  void bearingsThatAreScatteredOverPartitionsMakeOnePicture() throws Exception {
    Path config = plainConfig("field", "parallelism: 3");
    Files.writeString(
        config,
        Files.readString(config)
            .replace("rejects:", "assignments: assigned, sensors: offsets, rejects:"));
    Path model =
        Files.writeString(
            folder.resolve("plain.yaml"),
            BuoyField.model(36, 1).text().replace("association:", "association:\n  tile: 8000"));
    Preflight.topics(new ConfigFile(config).broker(null), List.of("fielda", "fieldb"), 4);
    List<String> lines = new ArrayList<>();
    RecordWriter writer = new RecordWriter(false);
    new Simulator(ModelText.of(model).parse(), Scenario.field(36, 60, 0, 1))
        .run(truth -> {}, row -> lines.add(new String(writer.measurement(row), UTF_8)));
    try (KafkaProducer<String, String> producer = producer()) {
      Random random = new Random(1);
      lines.forEach(
          line -> producer.send(new ProducerRecord<>("fielda", random.nextInt(4), null, line)));
    }
    start(config);
    Programs.cli(
        "replay",
        Files.write(folder.resolve("log.jsonl"), lines),
        "--model",
        model,
        "--out",
        folder.resolve("out"));
    Emissions expected = Emissions.read(folder.resolve("out"));
    assertThat(expected.alerts()).filteredOn(alert -> alert.contains("confirmed")).hasSize(12);
    expected.assertCommittedBy(new ConfigFile(config));

    // A replay ends with each sensor's latest offsets, for which the live job has no occasion.
    List<String> offsets = Files.readAllLines(folder.resolve("out/sensors.jsonl"));
    assertCommitted(config, "offsets", offsets, Math.max(72, offsets.size() - 36));
    // The last scans' clutter may yet help to start a track, so its fate is still open.
    List<String> detections = Files.readAllLines(folder.resolve("out/measurements.jsonl"));
    assertCommitted(config, "assigned", detections, detections.size() * 2 / 3);
  }

  private static void assertCommitted(Path config, String topic, List<String> all, int least)
      throws Exception {
    List<String> committed = new ArrayList<>();
    try (Subscriber subscriber =
        new Subscriber(new ConfigFile(config).broker(null), List.of(topic), true)) {
      for (int poll = 0; poll < 100 && committed.size() < least; poll++) {
        subscriber.poll((name, value) -> committed.add(new String(value, UTF_8)));
      }
    }
    assertThat(committed)
        .hasSizeGreaterThanOrEqualTo(least)
        .doesNotHaveDuplicates()
        .allMatch(Set.copyOf(all)::contains);
  }
}
