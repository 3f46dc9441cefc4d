package io.risktrack.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Kafka, its other users and the disk may do to a live job. None of it may go unsaid. */
@SuppressWarnings("FutureReturnValueIgnored") // What is not delivered is missed in the output.
class BrokerFaultsIT extends LiveJobFixture {
  private static final String FIXES =
      "motion: {type: constant-velocity, noise: 1}\nsensors: {'*': {type: position, sigma: 5}}";

  private static ProducerRecord<byte[], byte[]> fix(
      String topic, String sensor, long millis, double x) {
    return new ProducerRecord<>(
        topic,
        0,
        null,
        "{\"time\":\"%s\",\"target\":\"t\",\"sensor\":\"%s\",\"x\":%s,\"y\":0}"
            .formatted(Instant.ofEpochMilli(millis), sensor, x)
            .getBytes(UTF_8));
  }

  /** One target's seconds from one to another, to the first partition of a topic. */
  private void sendLog(String topic, int from, int to) {
    IntStream.range(from, to).forEach(second -> send(topic, 0, 1000L * second));
    producer.flush();
  }

  private void runUntil(int records) throws Exception {
    try (Programs.Running job = run()) {
      assertThat(committed(records).size()).isEqualTo(records);
      job.stopCleanly();
    }
  }

  private void remake(NewTopic topic) throws Exception {
    admin.deleteTopics(List.of(topic.name())).all().get();
    admin.createTopics(List.of(topic)).all().get();
    producer.close();
    producer = producer("max.in.flight.requests.per.connection", 1);
  }

  private static double metric(String address, String name) throws IOException {
    try (InputStream in = URI.create("http://" + address + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.matches("flink\\w+_" + name + "\\{.*"))
          .mapToDouble(line -> Double.parseDouble(line.replaceFirst(".* ", "")))
          .max()
          .orElseThrow();
    }
  }

  @Test
  void slowLinksAreWaitedForAndOneThatIsAMinuteBehindIsNamed() throws Exception {
    Files.writeString(folder.resolve("model.yaml"), FIXES);
    try (Programs.Running job = run()) {
      long start = System.currentTimeMillis();
      for (int second = 0; second < 30; second++) {
        for (int link : new int[] {0, 4, 7, 60}) {
          producer.send(fix("a", "link" + link, start + 1000L * (second - link), 0));
        }
        Thread.sleep(Math.max(0, start + 1000L * (second + 1) - System.currentTimeMillis()));
      }
      Thread.sleep(9000);
      Emissions output = committed(30);
      assertThat(output.rejects())
          .filteredOn(reject -> !reject.contains("link60"))
          .hasSizeLessThanOrEqualTo(3);
      assertThat(output.rejects())
          .filteredOn(reject -> reject.contains("link60"))
          .hasSizeGreaterThan(25);
      assertThat(output.alerts())
          .singleElement()
          .asString()
          .contains("\"sensor/link60\"", "\"cause\":\"late\"");
    }
  }

  @Test
  void anOpenTransactionIsNotSilence() throws Exception {
    Files.writeString(folder.resolve("model.yaml"), FIXES);
    try (Programs.Running job = run();
        KafkaProducer<byte[], byte[]> slow = producer("transactional.id", "slow")) {
      slow.initTransactions();
      slow.beginTransaction();
      for (int k = 0; k < 20; k++) {
        long now = System.currentTimeMillis();
        slow.send(fix("b", "slow", now, 0)).get();
        producer.send(fix("a", "fast", now + 1, 0));
        Thread.sleep(500);
      }
      slow.commitTransaction();
      Emissions output = committed(40);
      assertThat(output.rejects()).isEmpty();
      assertThat(output.estimates()).hasSize(40);
    }
  }

  @Test
  void aTransactionThatNeverEndsHoldsOthersUpOnlyForThePartitionTimeout() throws Exception {
    configure("partition_timeout: 3");
    try (Programs.Running job = run();
        KafkaProducer<byte[], byte[]> hung = producer("transactional.id", "hung")) {
      hung.initTransactions();
      hung.beginTransaction();
      hung.send(fix("b", "s", 0, 0)).get();
      report(1, 10, 0);
      assertThat(committed(10).estimates()).hasSize(10);
      assertThat(job.output()).contains("transaction open on the input partition b-0");
    }
  }

  @Test
  void aTopicThatIsTakenOutAndPutBackGoesOnWhereItWas() throws Exception {
    sendLog("b", 0, 10);
    runUntil(10);
    Files.writeString(config, Files.readString(config).replace("[a, b]", "[a]"));
    sendLog("b", 10, 20);
    runUntil(10);
    configure("");
    runUntil(20);
    assertThat(committed(20).rejects()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTopicThatIsMadeAnewIsReadFromItsStartThoughItHasFewerPartitions(boolean meanwhile)
      throws Exception {
    sendLog("a", 0, 10);
    if (!meanwhile) {
      runUntil(10);
      remake(new NewTopic("a", 1, (short) 1));
      sendLog("a", 10, 40);
    }
    try (Programs.Running job = run()) {
      if (meanwhile) {
        committed(10);
        remake(new NewTopic("a", 1, (short) 1));
        sendLog("a", 10, 40);
      }
      Programs.await("the new topic's records", () -> committed(41).estimates().size() == 40);
      assertThat(committed(41).rejects())
          .anyMatch(reject -> reject.contains("\"lost\"") && reject.contains("made anew"));
      assertThat(job.output()).contains("a-3 is gone").doesNotContain("goes on without it");
    }
  }

  /** The job is down meanwhile, and the log has grown past its offset again by when it is back. */
  @Test
  void aLogThatLosesItsLastRecordsIsReadOnFromWhereItWasCut() throws Exception {
    Path segment = folder.resolve("kafka/a-0/00000000000000000000.log");
    sendLog("a", 0, 100);
    long whole = Files.size(segment);
    sendLog("a", 100, 140);
    runUntil(140);
    broker.close();
    try (FileChannel file = FileChannel.open(segment, StandardOpenOption.WRITE)) {
      file.truncate(whole);
    }
    for (String mark : List.of(".kafka_cleanshutdown", "recovery-point-offset-checkpoint")) {
      Files.delete(folder.resolve("kafka").resolve(mark));
    }
    startBroker();
    producer.close();
    producer = producer("max.in.flight.requests.per.connection", 1);
    sendLog("a", 140, 200);
    String metrics = Addresses.free();
    try (Programs.Running job = launch("--metrics", metrics).awaitOutput("Running")) {
      Emissions output = committed(201);
      assertThat(output.estimates()).hasSize(200);
      assertThat(output.rejects()).singleElement().asString().contains("lost the last 40 records");
      assertThat(metric(metrics, "lost_records")).isEqualTo(40);
    }
  }

  @Test
  void anAbsurdValueAndAKeylessRejectOnACompactedTopicStopNothing() throws Exception {
    Files.writeString(folder.resolve("model.yaml"), FIXES);
    remake(new NewTopic("rejects", 1, (short) 1).configs(Map.of("cleanup.policy", "compact")));
    producer.send(new ProducerRecord<>("a", 0, null, "garbage".getBytes(UTF_8)));
    IntStream.range(0, 10)
        .forEach(second -> producer.send(fix("a", "s", 1000L * second, second == 5 ? 1e308 : 7)));
    try (Programs.Running job = run()) {
      Emissions output = committed(11);
      assertThat(output.rejects())
          .extracting(reject -> reject.split("\"", -1)[3])
          .containsExactlyInAnyOrder("malformed", "too-far");
      assertThat(output.estimates())
          .hasSize(9)
          .allMatch(estimate -> estimate.contains("\"x\":7.0,"));
    }
  }

  @Test
  void theGroupsOffsetsAreCommittedUnlessThatIsTurnedOffOrForbidden() throws Exception {
    sendLog("a", 0, 10);
    configure("kafka: {commit.offsets.on.checkpoint: false}");
    runUntil(10);
    assertThat(admin.listConsumerGroupOffsets("risktrack").partitionsToOffsetAndMetadata().get())
        .isEmpty();
    configure("");
    runUntil(10);
    assertThat(
            admin
                .listConsumerGroupOffsets("risktrack")
                .partitionsToOffsetAndMetadata()
                .get()
                .get(new TopicPartition("a", 0))
                .offset())
        .isEqualTo(10);
    admin
        .createAcls(
            List.of(
                new AclBinding(
                    new ResourcePattern(ResourceType.GROUP, "risktrack", PatternType.LITERAL),
                    new AccessControlEntry(
                        "User:ANONYMOUS", "*", AclOperation.ALL, AclPermissionType.DENY))))
        .all()
        .get();
    try (Programs.Running job = run().awaitOutput("cannot be committed")) {
      sendLog("a", 10, 20);
      assertThat(committed(20).estimates()).hasSize(20);
      assertThat(job.output()).doesNotContain("restarting");
    }
  }

  @Test
  void aDamagedFileOfTheStateIsNamed() throws Exception {
    configure("parallelism: 1\nflink: {execution.checkpointing.data-inline-threshold: 0}");
    sendLog("a", 0, 10);
    runUntil(10);
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder.resolve("state/savepoints"))) {
      files =
          all.filter(Files::isRegularFile)
              .sorted(Comparator.comparingLong(file -> -file.toFile().length()))
              .toList();
    }
    for (boolean metadata : new boolean[] {false, true}) {
      Path file =
          files.stream()
              .filter(each -> each.endsWith("_metadata") == metadata)
              .findFirst()
              .orElseThrow();
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) / 2));
      try (Programs.Running job = launch()) {
        assertThat(job.exit()).isNotZero();
        assertThat(job.output()).contains(file + " is cut short", "a second time");
      }
    }
  }

  @Test
  void onlyARecoveryAfterTheTransactionTimeoutCountsAsOverdue() throws Exception {
    configure("kafka: {transaction.timeout.ms: 30000}");
    for (int pause : new int[] {0, 0, 31}) {
      Thread.sleep(1000L * pause);
      String metrics = Addresses.free();
      try (Programs.Running job = launch("--metrics", metrics).awaitOutput("Running")) {
        Thread.sleep(3000);
        assertThat(metric(metrics, "overdue_commits")).isEqualTo(Math.min(pause, 1));
      }
    }
  }

  @Test
  void publishTakesKafkasOwnRequestTimeout() throws Exception {
    configure("kafka: {request.timeout.ms: 30000}");
    Path log = Files.write(folder.resolve("log.jsonl"), Traffic.record(1, Traffic.START));
    assertThat(Programs.ok(Programs.risktrack("publish", log, "--config", config)))
        .contains("1 published");
  }

  @Test
  void aMalformedLoginFromAConfigProviderIsNotQuoted() throws Exception {
    Path secrets = Files.createDirectories(folder.resolve("secrets"));
    Files.writeString(
        secrets.resolve("jaas"),
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"u\""
            + " password=correct horse;");
    configure(
        """
        kafka:
          security.protocol: SASL_PLAINTEXT
          sasl.mechanism: PLAIN
          config.providers: directory
          config.providers.directory.class: org.apache.kafka.common.config.provider.DirectoryConfigProvider
          sasl.jaas.config: ${directory:%s:jaas}
        """
            .formatted(secrets));
    try (Programs.Running job = launch()) {
      assertThat(job.exit()).isEqualTo(1);
      assertThat(job.output())
          .contains("sasl.jaas.config is malformed")
          .doesNotContain("correct", "horse");
    }
  }
}
