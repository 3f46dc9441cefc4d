package io.risktrack.chaos;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.job.kafka.Preflight;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A broker of its own for each test, with the input topics `a` and `b`, and `run` as a process. */
@SuppressWarnings("FutureReturnValueIgnored") // What is not delivered is missed in the output.
abstract class LiveJobFixture {
  static final String CONTROLLER = "controller.quorum.voters";

  @TempDir Path folder;
  String bootstrap;
  String controller;
  EmbeddedBroker broker;
  Admin admin;
  KafkaProducer<byte[], byte[]> producer;
  Path config;

  @BeforeEach
  void start() throws Exception {
    bootstrap = Addresses.free();
    controller = Addresses.free();
    startBroker();
    admin = Admin.create(Map.<String, Object>of("bootstrap.servers", bootstrap));
    producer = producer("max.in.flight.requests.per.connection", 1);
    Files.writeString(folder.resolve("model.yaml"), Traffic.MODEL);
    configure("");
    Preflight.topics(
        new ConfigFile(config).broker(null),
        List.of("a", "b", "estimates", "alerts", "rejects"),
        4);
  }

  /** It allows everything that no test has forbidden. */
  void startBroker() throws Exception {
    broker =
        new EmbeddedBroker(
            folder.resolve("kafka"),
            bootstrap,
            Map.of(
                "listeners",
                "CLIENT://" + bootstrap + ",CONTROLLER://" + controller,
                CONTROLLER,
                "1@" + controller,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found",
                "true"));
  }

  @AfterEach
  void stop() {
    producer.close(Duration.ZERO);
    admin.close(Duration.ZERO);
    broker.close();
  }

  KafkaProducer<byte[], byte[]> producer(String setting, Object value) {
    return new KafkaProducer<>(
        Map.of("bootstrap.servers", bootstrap, "batch.size", 1 << 18, setting, value),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  void configure(String more) throws IOException {
    config =
        Files.writeString(
            folder.resolve("job.yaml"),
            "bootstrap: '%s'\nmodels: model.yaml\ntopics: {measurements: [a, b]}\n%s"
                .formatted(bootstrap, more));
  }

  Programs.Running launch(Object... more) throws IOException {
    return Programs.start(
        Programs.risktrack(
            Stream.concat(
                    Stream.of("run", "--config", config, "--state", folder.resolve("state")),
                    Stream.of(more))
                .toArray()));
  }

  Programs.Running run() throws Exception {
    return launch().awaitOutput("Running");
  }

  void send(String topic, int target, long millis) {
    producer.send(
        new ProducerRecord<>(topic, target % 4, null, Traffic.record(target, 1000 * millis)));
  }

  /**
   * Each of the targets reports on the topic `a` ten times a second, by a clock that is this far
   * ahead.
   */
  void report(int targets, int times, long ahead) throws InterruptedException {
    for (int i = 0; i < times; i++) {
      long now = System.currentTimeMillis();
      IntStream.range(0, targets).forEach(target -> send("a", target, now + ahead));
      Thread.sleep(100);
    }
  }

  Emissions committed(int count) throws Exception {
    producer.flush();
    return Emissions.committed(new ConfigFile(config), count);
  }
}
