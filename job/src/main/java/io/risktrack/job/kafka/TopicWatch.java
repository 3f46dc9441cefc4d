package io.risktrack.job.kafka;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.jspecify.annotations.Nullable;

/** Keeps each input topic's id and number of partitions up to date. */
final class TopicWatch {
  /** In milliseconds. */
  private static final long INTERVAL = 250;

  private static final int TIMEOUT = 5000;

  private final Admin admin;
  private final List<String> topics;
  private final Map<String, TopicDescription> known = new HashMap<>();
  private Map<String, KafkaFuture<TopicDescription>> request = Map.of();
  private long asked;

  TopicWatch(Admin admin, List<String> topics) {
    this.admin = admin;
    this.topics = topics;
  }

  /** Null for a topic that is no input, or that the broker has yet to describe. */
  @Nullable TopicDescription of(String topic) {
    return known.get(topic);
  }

  /** It never blocks. */
  void tick(long now) throws InterruptedException {
    if (request.values().stream().allMatch(KafkaFuture::isDone)) {
      takeAnswers();
      if (now >= asked + INTERVAL) {
        asked = now;
        ask();
      }
    }
  }

  /** Waits for a new description, and returns the topics that it covers. */
  Set<String> refresh() throws InterruptedException {
    ask();
    return takeAnswers();
  }

  private void ask() {
    request =
        admin
            .describeTopics(topics, new DescribeTopicsOptions().timeoutMs(TIMEOUT))
            .topicNameValues();
  }

  private Set<String> takeAnswers() throws InterruptedException {
    Set<String> answered = new HashSet<>();
    for (KafkaFuture<TopicDescription> answer : request.values()) {
      try {
        known.put(answer.get().name(), answer.get());
        answered.add(answer.get().name());
      } catch (ExecutionException absent) {
        // The read clock says so, if it lasts.

      }
    }
    request = Map.of();
    return answered;
  }
}
