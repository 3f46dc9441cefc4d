package io.risktrack.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.cli.live.Addresses;
import io.risktrack.cli.live.EmbeddedBroker;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.job.config.ConfigFile;
import io.risktrack.support.Emissions;
import io.risktrack.support.Programs;
import io.risktrack.support.Traffic;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

/** What goes wrong around a live job: clocks, partitions, retention, backlogs and feeds. */
@SuppressWarnings("FutureReturnValueIgnored") // What is not delivered is missed in the output.
class FaultsIT extends LiveJobFixture {
  @Test
  void aRecordFromTheFutureAtTheHeadOfABacklogMakesNoOtherLate() throws Exception {
    long start = System.currentTimeMillis() - 3_600_000;
    send("a", 1000, start + 5_400_000);
    for (int i = 0; i < 600_000; i++) {
      send(i / 200 % 2 == 0 ? "a" : "b", i % 200, start + i / 200 * 1000L);
    }
    producer.flush();
    configure("output: {covariance: false}");
    try (Programs.Running job = run()) {
      Emissions output = committed(600_000);
      assertThat(output.rejects().size()).as("rejects").isZero();
      assertThat(output.estimates().size()).isGreaterThanOrEqualTo(600_000);
    }
  }

  @Test
  void aBadClockCostsOnlyItsOwnRecordAlsoAcrossARestart() throws Exception {
    try (Programs.Running job = run()) {
      report(1, 30, 0);
      report(1, 1, 1_800_000);
      report(1, 30, 0);
      committed(61);
      job.stopCleanly();
    }
    try (Programs.Running job = run()) {
      report(1, 30, 0);
      Emissions output = committed(91);
      assertThat(output.estimates()).hasSize(90);
      assertThat(output.rejects()).singleElement().asString().contains("\"future\"");
    }
  }

  @Test
  void aFeedThatRunsTenMinutesAheadIsTracked() throws Exception {
    try (Programs.Running job = run()) {
      report(4, 30, 600_000);
      assertThat(committed(120).estimates()).hasSize(120);
    }
  }

  @Test
  void theJobSaysThatAPartitionIsOfflineAndGoesOnWithoutIt() throws Exception {
    try (Programs.Running job = run()) {
      report(4, 10, 0);
      assertThat(committed(40).estimates()).hasSize(40);
      job.stopCleanly();
    }
    Path second = Files.createDirectories(folder.resolve("second"));
    Files.writeString(
        second.resolve("meta.properties"),
        "version=1\nnode.id=2\ncluster.id=%s\ndirectory.id=%s\n"
            .formatted(admin.describeCluster().clusterId().get(), Uuid.randomUuid()));
    String address = Addresses.free();
    try (EmbeddedBroker other =
        new EmbeddedBroker(
            second,
            address,
            Map.of(
                "process.roles",
                "broker",
                "node.id",
                "2",
                "listeners",
                "CLIENT://" + address,
                CONTROLLER,
                "1@" + controller))) {
      admin
          .createPartitions(Map.of("b", NewPartitions.increaseTo(5, List.of(List.of(2)))))
          .all()
          .get();
      try (Programs.Running job = run()) {
        report(4, 10, 0);
        assertThat(committed(80).estimates()).hasSize(80);
        other.close();
        report(4, 10, 0);
        assertThat(committed(120).estimates()).hasSize(120);
        assertThat(job.output()).contains("b-4 does not answer", "goes on without it");
      }
    }
  }

  @Test
  void transactionsThatWouldEndBeforeTheirCheckpointAreRefused() throws Exception {
    configure("checkpoint_interval: 30\nkafka: {transaction.timeout.ms: 5000}");
    try (Programs.Running job = launch()) {
      Programs.await(
          "a start or a refusal",
          () -> !job.process().isAlive() || job.output().contains("Running"));
      assertThat(job.output()).contains("Lower checkpoint_interval");
      assertThat(job.exit()).isEqualTo(2);
    }
  }

  @Test
  void inputThatWasDeletedWhileTheJobWasDownIsReported() throws Exception {
    try (Programs.Running job = run()) {
      report(1, 10, 0);
      committed(10);
      job.stopCleanly();
    }
    report(1, 20, 0);
    producer.flush();
    admin
        .deleteRecords(Map.of(new TopicPartition("a", 0), RecordsToDelete.beforeOffset(25)))
        .all()
        .get();
    try (Programs.Running job = run()) {
      Emissions output = committed(16);
      assertThat(output.estimates()).hasSize(15);
      assertThat(output.rejects())
          .singleElement()
          .asString()
          .contains(
              "\"lost\"",
              "15 records were deleted",
              "\"topic\":\"a\",\"partition\":0,\"offset\":10");
    }
  }

  /**
   * This compares order and not time: live records must be answered in the midst of the backlog.
   */
  @Test
  void liveTargetsDoNotWaitForABacklogOnAnotherTopic() throws Exception {
    int backlog = 1_500_000;
    configure("output: {covariance: false}");
    try (Programs.Running job = run();
        Subscriber estimates =
            new Subscriber(new ConfigFile(config).broker(null), List.of("estimates"), true)) {
      report(4, 20, 0);
      // A transaction makes the whole backlog appear at once.
      try (KafkaProducer<byte[], byte[]> bulk = producer("transactional.id", "bulk")) {
        bulk.initTransactions();
        bulk.beginTransaction();
        for (int i = 0; i < backlog; i++) {
          bulk.send(
              new ProducerRecord<>(
                  "b", i % 4, null, Traffic.record(1000 + i % 1000, Traffic.time(i, 1000))));
        }
        bulk.commitTransaction();
      }
      long[] old = {0};
      long[] liveMeanwhile = {0};
      while (old[0] < 0.8 * backlog && job.process().isAlive()) {
        report(4, 1, 0);
        estimates.poll(
            (topic, value) -> {
              boolean live = new String(value, 0, 40, UTF_8).contains("vessel-100000");
              old[0] += live ? 0 : 1;
              liveMeanwhile[0] += live ? 1 : 0;
            });
      }
      assertThat(liveMeanwhile[0]).as("beyond the 80 from before the backlog").isGreaterThan(120);
    }
  }

  @Test
  void aRadarsDatagramsBecomeEstimatesWhileItsFeedGoesOn() throws Exception {
    Files.copy(
        Programs.ROOT.resolve("examples/asterix.yaml"),
        folder.resolve("model.yaml"),
        StandardCopyOption.REPLACE_EXISTING);
    String address = Addresses.free();
    try (Programs.Running job = run();
        Programs.Running feed =
            Programs.start(Programs.risktrack("publish", "udp://" + address, "--config", config))
                .awaitOutput("listening");
        DatagramSocket radar = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      radar.connect(
          InetAddress.getLoopbackAddress(), Integer.parseInt(address.replaceFirst(".*:", "")));
      for (int scan = 1; scan <= 2; scan++) {
        // Category 048 with the radar, the time of day, the range and bearing, and the address.
        byte[] block =
            HexFormat.of()
                .parseHex(
                    "300011d1800102%06x10004000abcdef"
                        .formatted(System.currentTimeMillis() % 86_400_000 * 128 / 1000));
        radar.send(new DatagramPacket(block, block.length));
        assertThat(committed(scan).estimates())
            .hasSize(scan)
            .allMatch(estimate -> estimate.contains("ABCDEF"));
      }
      feed.stopCleanly();
      assertThat(feed.output()).contains("2 published, 0 rejected");
    }
  }

  @Test
  void standardInputIsPublishedAsItComesAndAnOverlongLineIsTooLarge() throws Exception {
    try (Programs.Running job = run();
        Programs.Running feed =
            Programs.start(Programs.risktrack("publish", "-", "--config", config))) {
      OutputStream in = feed.process().getOutputStream();
      in.write(Traffic.record(1, Traffic.START));
      in.write(("\n{\"note\":\"" + "x".repeat(2 << 20) + "\"}\n").getBytes(UTF_8));
      in.flush();
      Emissions output = committed(2);
      assertThat(output.estimates()).hasSize(1);
      assertThat(output.rejects()).singleElement().asString().contains("\"too-large\"");
    }
  }
}
