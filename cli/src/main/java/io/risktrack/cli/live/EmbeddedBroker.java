package io.risktrack.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.job.config.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real Kafka broker with its own KRaft controller, as one node in this process. */
public final class EmbeddedBroker implements AutoCloseable {
  /** How long the job may be away and still commit what it owed. */
  public static final Duration TRANSACTION_TIMEOUT = Duration.ofDays(21);

  private final KafkaRaftServer server;

  /** Starts a broker whose data lives in a folder. The last argument overrides its properties. */
  public EmbeddedBroker(Path folder, String address, Map<String, String> overrides)
      throws Exception {
    Map<String, String> properties = properties(folder, address);
    properties.putAll(overrides);
    Addresses.requireFree(address, "--bootstrap");
    if (!Files.exists(folder.resolve("meta.properties"))) {
      String directory = folder.toAbsolutePath().toString();
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setClusterId(Uuid.randomUuid().toString())
          .setNodeId(1)
          .setControllerListenerName("CONTROLLER")
          .setMetadataLogDirectory(directory)
          .setDirectories(List.of(directory))
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    }
    server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    server.startup();
  }

  private static Map<String, String> properties(Path folder, String address) throws IOException {
    String controller = Addresses.free();
    String longest = String.valueOf(TRANSACTION_TIMEOUT.toMillis());
    Map<String, String> properties = new HashMap<>();
    properties.put("process.roles", "broker,controller");
    properties.put("node.id", "1");
    properties.put("log.dirs", folder.toAbsolutePath().toString());
    properties.put("listeners", "CLIENT://" + address + ",CONTROLLER://" + controller);
    properties.put("advertised.listeners", "CLIENT://" + address);
    properties.put("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT");
    properties.put("inter.broker.listener.name", "CLIENT");
    properties.put("controller.listener.names", "CONTROLLER");
    properties.put("controller.quorum.voters", "1@" + controller);
    for (String key :
        List.of(
            "offsets.topic.replication.factor",
            "offsets.topic.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "transaction.state.log.num.partitions")) {
      properties.put(key, "1");
    }
    properties.put("transaction.max.timeout.ms", longest);
    properties.put("transactional.id.expiration.ms", longest);
    properties.put("log.retention.ms", longest);
    properties.put("num.partitions", String.valueOf(Topics.PARTITIONS));
    // An oversized record must get in, to become a reject.
    properties.put("message.max.bytes", String.valueOf(16 << 20));
    properties.put("group.initial.rebalance.delay.ms", "0");
    properties.put("log.cleaner.dedupe.buffer.size", String.valueOf(4 << 20));
    // After a kill, the controller refuses the new broker until the old one's session has lapsed.
    properties.put("broker.heartbeat.interval.ms", "500");
    properties.put("broker.session.timeout.ms", "6000");
    return properties;
  }

  /** Runs a broker until the process is ended. The arguments are its folder and its address. */
  public static void main(String[] arguments) throws Exception {
    EmbeddedBroker broker = new EmbeddedBroker(Path.of(arguments[0]), arguments[1], Map.of());
    Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
    broker.server.awaitShutdown();
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
