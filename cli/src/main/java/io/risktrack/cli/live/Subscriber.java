package io.risktrack.cli.live;

import io.risktrack.job.config.Broker;
import io.risktrack.job.format.AvroJson;
import io.risktrack.job.format.AvroSchema;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Reads the committed records of some topics, outside any consumer group, and finds new partitions.
 */
public final class Subscriber implements AutoCloseable {
  /** How often the broker is asked for the topics' partitions. */
  private static final Duration DISCOVERY = Duration.ofSeconds(1);

  private final Set<String> topics = new HashSet<>();
  private long discovered = System.nanoTime();
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final AvroJson avro = new AvroJson();

  private final Map<String, AvroSchema> bare;

  /** Any Avro records must have their header. */
  public Subscriber(Broker broker, List<String> topics, boolean fromStart) {
    this(broker, topics, fromStart, Map.of());
  }

  /** The map has, by topic, the schema of Avro records that have no header. */
  public Subscriber(
      Broker broker, List<String> topics, boolean fromStart, Map<String, AvroSchema> bare) {
    this.bare = bare;
    Properties properties =
        broker.client(
            Map.of(
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                "5000",
                ConsumerConfig.METADATA_MAX_AGE_CONFIG,
                String.valueOf(DISCOVERY.toMillis()),
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                "100"),
            Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                "false",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                "false",
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                fromStart ? "earliest" : "latest"));
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.topics.addAll(topics);
    consumer.assign(
        topics.stream().flatMap(topic -> partitions(consumer.partitionsFor(topic))).toList());
    consumer.assignment().forEach(consumer::position);
  }

  /** Reads these too, from their start, once they exist and if they may be read. */
  public void alsoRead(Collection<String> optional) {
    topics.addAll(optional);
    discover();
  }

  private static Stream<TopicPartition> partitions(List<PartitionInfo> found) {
    return found.stream().map(info -> new TopicPartition(info.topic(), info.partition()));
  }

  /** All that a new partition holds came after the reading began, so it is read from its start. */
  private void discover() {
    Set<TopicPartition> added = new HashSet<>();
    for (String topic : List.copyOf(topics)) {
      try {
        partitions(consumer.partitionsFor(topic, DISCOVERY)).forEach(added::add);
      } catch (TopicAuthorizationException notForThisUser) {
        topics.remove(topic);
      } catch (TimeoutException brokerAway) {
        break;
      }
    }
    added.removeAll(consumer.assignment());
    if (!added.isEmpty()) {
      consumer.assign(Stream.concat(consumer.assignment().stream(), added.stream()).toList());
      consumer.seekToBeginning(added);
    }
    discovered = System.nanoTime();
  }

  /**
   * Waits briefly for records, hands each one's topic and {@link #json} over, and returns their
   * number.
   */
  public int poll(BiConsumer<String, byte[]> each) {
    return pollRecords(record -> each.accept(record.topic(), json(record)));
  }

  /** A record's value, as JSON if it was in Avro. */
  public byte[] json(ConsumerRecord<byte[], byte[]> record) {
    return avro.readable(
        Objects.requireNonNullElse(record.value(), new byte[0]), bare.get(record.topic()));
  }

  /** The same, with all that Kafka says of each. */
  public int pollRecords(Consumer<ConsumerRecord<byte[], byte[]>> each) {
    if (System.nanoTime() - discovered > DISCOVERY.toNanos()) {
      discover();
    }
    ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(100));
    records.forEach(each);
    return records.count();
  }

  /**
   * Passes over all but so many of the last records in each partition of some topics. Returns
   * roughly how many are left to read in all.
   */
  public long keepUp(Predicate<String> skipping, long backlog, Duration patience) {
    long behind = 0;
    for (Map.Entry<TopicPartition, Long> end :
        consumer.endOffsets(consumer.assignment(), patience).entrySet()) {
      if (skipping.test(end.getKey().topic())
          && end.getValue() - consumer.position(end.getKey(), patience) > backlog) {
        consumer.seek(end.getKey(), end.getValue() - backlog);
      }
      behind += end.getValue() - consumer.position(end.getKey(), patience);
    }
    return behind;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
