package io.risktrack.job.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.InputException;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.JobConfig;
import io.risktrack.job.state.OutputRecord;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.jspecify.annotations.Nullable;

/** Makes the exactly-once sink of an output topic. */
public final class OutputSinks {
  /** Just under a stock broker's cap of 15 minutes. An outage longer than this can lose output. */
  public static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(14 * 60 + 30);

  /** Large batches nearly double the rate, and the wait is small beside a checkpoint's. */
  public static final Map<String, String> BATCHING =
      Map.of(
          ProducerConfig.BATCH_SIZE_CONFIG,
          String.valueOf(256 * 1024),
          ProducerConfig.LINGER_MS_CONFIG,
          "20");

  private OutputSinks() {}

  public static Sink<OutputRecord> of(JobConfig config, String topic) {
    return KafkaSink.<OutputRecord>builder()
        .setKafkaProducerConfig(properties(config.broker()))
        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
        // The slash is in no topic's name, so no sink's prefix begins another's.
        .setTransactionalIdPrefix(config.name() + "/" + topic + "/")
        // A new id for every checkpoint would leave the broker with millions of them in a week.
        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
        .setRecordSerializer(
            KafkaRecordSerializationSchema.<OutputRecord>builder()
                .setTopic(topic)
                .setKeySerializationSchema(new Key(config.broker(), topic))
                .setValueSerializationSchema(new Value())
                .build())
        .build();
  }

  /** How long the broker lets the sinks' transactions stay open. */
  public static Duration transactionTimeout(Broker broker) {
    String millis =
        properties(broker).getProperty(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG).strip();
    if (!millis.matches("\\d{1,10}")) {
      throw new InputException(
          "transaction.timeout.ms under \"kafka\" must be a whole number of milliseconds");
    }
    return Duration.ofMillis(Long.parseLong(millis));
  }

  private static Properties properties(Broker broker) {
    return broker
        .withDefault(
            ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
            String.valueOf(TRANSACTION_TIMEOUT.toMillis()))
        .client(BATCHING, Map.of());
  }

  /** A record of no target has no key, unless its topic is compacted and would refuse that. */
  private static final class Key implements SerializationSchema<OutputRecord> {
    private static final long serialVersionUID = 1L;

    private final Broker broker;
    private final String topic;
    private transient @Nullable Boolean compacted;

    Key(Broker broker, String topic) {
      this.broker = broker;
      this.topic = topic;
    }

    @Override
    @SuppressWarnings("NullAway") // A null key is how Kafka is told that there is none.
    public byte[] serialize(OutputRecord message) {
      if (message.key().length > 0) {
        return message.key();
      }
      compacted = compacted != null ? compacted : Preflight.mayBeCompacted(broker, topic);
      // Each has a key of its own, so that compaction keeps them all.
      return compacted ? UUID.nameUUIDFromBytes(message.value()).toString().getBytes(UTF_8) : null;
    }
  }

  private record Value() implements SerializationSchema<OutputRecord> {
    @Override
    public byte[] serialize(OutputRecord message) {
      return message.value();
    }
  }
}
