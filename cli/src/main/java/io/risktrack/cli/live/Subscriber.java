package io.risktrack.cli.live;

import io.risktrack.job.config.Broker;
import io.risktrack.job.format.AvroJson;
import io.risktrack.job.format.AvroSchema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Reads the committed records of some topics, outside any consumer group. */
public final class Subscriber implements AutoCloseable {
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
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                "100"),
            Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, fromStart ? "earliest" : "latest"));
    properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    List<TopicPartition> partitions =
        topics.stream()
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    consumer.assign(partitions);
    partitions.forEach(consumer::position);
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
    ConsumerRecords<byte[], byte[]> records = consumer.poll(Duration.ofMillis(100));
    records.forEach(each);
    return records.count();
  }

  /**
   * Passes over all but so many of the last records in each partition of one topic. Returns roughly
   * how many are left to read in all.
   */
  public long keepUp(String topic, long backlog, Duration patience) {
    long behind = 0;
    for (Map.Entry<TopicPartition, Long> end :
        consumer.endOffsets(consumer.assignment(), patience).entrySet()) {
      if (end.getKey().topic().equals(topic)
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
