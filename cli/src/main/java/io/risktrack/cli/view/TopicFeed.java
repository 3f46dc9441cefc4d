package io.risktrack.cli.view;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.page.Picture;
import io.risktrack.cli.live.Subscriber;
import io.risktrack.job.config.Broker;
import io.risktrack.job.config.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Keeps a picture up with the committed topics, for as long as it takes the broker to come back.
 */
final class TopicFeed implements AutoCloseable {
  /**
   * Of each partition, the view reads at most this many before the newest. Alerts are never passed
   * over.
   */
  private static final long BACKLOG = 100_000;

  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final Broker broker;
  private final Topics topics;
  private final Map<String, Picture.Source> sources = new HashMap<>();
  private final Picture picture;
  private final Thread thread = new Thread(this::run, "view-feed");
  private volatile boolean closed;
  private volatile Health health = new Health("", 0);

  /**
   * How the feed stands.
   *
   * @param trouble why nothing can be read, or empty
   * @param behind roughly how many committed records are yet to be read
   */
  record Health(String trouble, long behind) {}

  TopicFeed(Broker broker, Topics topics, Picture picture) {
    this.broker = broker;
    this.topics = topics;
    this.picture = picture;
    // The job has these two if any of its models needs them, which the view may not know.
    sources.put(Objects.requireNonNullElse(topics.smoothed(), "smoothed"), Picture.Source.SMOOTHED);
    sources.put(Objects.requireNonNullElse(topics.sensors(), "sensors"), Picture.Source.OFFSETS);
    sources.keySet().removeAll(topics.measurements());
    if (topics.assignments() != null) {
      sources.put(topics.assignments(), Picture.Source.DETECTIONS);
    }
    sources.put(topics.estimates(), Picture.Source.ESTIMATES);
    sources.put(topics.alerts(), Picture.Source.ALERTS);
    thread.setDaemon(true);
    thread.start();
  }

  Health health() {
    return health;
  }

  private void run() {
    while (!closed) {
      try (Subscriber subscriber =
          new Subscriber(
              broker, List.of(topics.estimates(), topics.alerts()), true, topics.bare())) {
        picture.clear();
        subscriber.alsoRead(sources.keySet());
        for (long checked = 0;
            !closed;
            subscriber.pollRecords(record -> take(record, subscriber.json(record)))) {
          if (System.currentTimeMillis() - checked > 1000) {
            check(subscriber);
            checked = System.currentTimeMillis();
          }
        }
      } catch (RuntimeException e) {
        health =
            new Health(
                "The topics cannot be read: " + broker.redact(String.valueOf(e.getMessage())), 0);
        LockSupport.parkNanos(PATIENCE.toNanos());
      }
    }
  }

  private void take(ConsumerRecord<byte[], byte[]> record, byte[] value) {
    picture.take(
        requireNonNull(sources.get(record.topic())),
        value,
        Math.min(record.timestamp(), System.currentTimeMillis()));
  }

  private void check(Subscriber subscriber) {
    picture.sweep();
    try {
      health =
          new Health(
              "", subscriber.keepUp(topic -> !topic.equals(topics.alerts()), BACKLOG, PATIENCE));

    } catch (org.apache.kafka.common.errors.TimeoutException e) {
      health = new Health("The broker at " + broker.bootstrap() + " does not answer", 0);
    }
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }
}
