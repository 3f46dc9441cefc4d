package io.risktrack.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.record.Row;
import io.risktrack.job.config.Broker;
import io.risktrack.job.kafka.BrokerException;
import io.risktrack.job.kafka.OutputSinks;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends measurements to a topic, keyed so that each target or area stays in one partition. */
public final class Publisher implements AutoCloseable {
  /** How long to wait for a broker if the records can be sent again. */
  public static final Duration BRIEFLY = Duration.ofSeconds(25);

  /** How long a live feed waits, so that it outlasts a broker's restart. */
  public static final Duration OUTAGE = Duration.ofMinutes(15);

  private final Broker broker;
  private final String topic;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private final AtomicLong unanswered = new AtomicLong();
  private volatile long heardAt;

  public Publisher(Broker broker, String topic) {
    this(broker, topic, BRIEFLY);
  }

  public Publisher(Broker broker, String topic, Duration patience) {
    this.broker = broker;
    this.topic = topic;
    Map<String, String> defaults = new HashMap<>(OutputSinks.BATCHING);
    defaults.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, String.valueOf(patience.toMillis()));
    defaults.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "15000");
    // Kafka refuses a time for delivery that is shorter than one request may take.
    Properties chosen = broker.client(defaults, Map.of());
    long request =
        Stream.of(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, ProducerConfig.LINGER_MS_CONFIG)
            .map(key -> chosen.getProperty(key).strip())
            .filter(value -> value.matches("\\d{1,9}"))
            .mapToLong(Long::parseLong)
            .sum();
    defaults.put(
        ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
        String.valueOf(Math.max(patience.toMillis(), request)));
    // A topic that was just created refuses the first batch; the next must not overtake it.
    defaults.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, "1");
    try {
      producer =
          new KafkaProducer<>(
              broker.client(defaults, Map.of()),
              new ByteArraySerializer(),
              new ByteArraySerializer());
    } catch (KafkaException e) {
      throw BrokerException.of(broker, e);
    }
  }

  /** The key of a row. */
  public static String key(Row row) {
    return Objects.requireNonNullElse(row.target(), Objects.requireNonNullElse(row.area(), ""));
  }

  /** Throws {@link BrokerException} once any record could not be delivered. */
  public void send(String key, byte[] json) {
    send(key, json, List.of());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  void send(String key, byte[] value, List<Header> headers) {
    check();
    if (unanswered.getAndIncrement() == 0) {
      heardAt = System.nanoTime();
    }
    producer.send(
        new ProducerRecord<>(topic, null, key.getBytes(UTF_8), value, headers),
        (written, problem) -> {
          failure.compareAndSet(null, problem);
          heardAt = System.nanoTime();
          unanswered.decrementAndGet();
        });
  }

  /** Whether records have been waiting for the broker's answer for ten seconds. */
  boolean isStalled() {
    return unanswered.get() > 0 && System.nanoTime() - heardAt > TimeUnit.SECONDS.toNanos(10);
  }

  void check() {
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
