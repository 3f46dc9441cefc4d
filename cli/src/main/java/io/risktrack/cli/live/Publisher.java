package io.risktrack.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.record.Row;
import io.risktrack.job.config.Broker;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.OutputSinks;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends measurements to a topic, keyed so that each target or area stays in one partition. */
public final class Publisher implements AutoCloseable {
  private final Broker broker;
  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

  public Publisher(Broker broker, String topic) {
    this.broker = broker;
    this.topic = topic;
    Map<String, String> defaults = new HashMap<>(OutputSinks.BATCHING);
    defaults.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, "25000");
    defaults.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "15000");
    defaults.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, "25000");
    // A topic that was just created refuses the first batch; the next must not overtake it.
    defaults.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, "1");
    producer =
        new KafkaProducer<>(
            broker.client(defaults, Map.of()),
            new ByteArraySerializer(),
            new ByteArraySerializer());
  }

  /** The key of a row. */
  public static String key(Row row) {
    return Objects.requireNonNullElse(row.target(), Objects.requireNonNullElse(row.area(), ""));
  }

  /** Throws {@link BrokerException} once any record could not be delivered. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  public void send(String key, byte[] json) {
    check();
    producer.send(
        new ProducerRecord<>(topic, key.getBytes(UTF_8), json),
        (written, problem) -> failure.compareAndSet(null, problem));
  }

  private void check() {
    Exception problem = failure.get();
    if (problem != null) {
      throw BrokerException.of(broker, problem);
    }
  }

  @Override
  public void close() {
    producer.close();
    check();
  }
}
