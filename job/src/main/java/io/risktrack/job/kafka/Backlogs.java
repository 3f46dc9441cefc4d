package io.risktrack.job.kafka;

import io.risktrack.job.config.SourceConfig;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the topics that hold a backlog of old records, which live data on other topics need not
 * wait for. A record is old if it was already old when it was written. So live data that the job
 * has fallen behind with is no such backlog, and is always merged in order.
 */
final class Backlogs {
  /** A record is old if Kafka's stamp is this many milliseconds after its time. */
  private static final long OLD = 60_000;

  /** Fewer records than this are merged in a moment. */
  private static final long LONG = 5000;

  /** A topic is live for this many milliseconds after a record that was not old. */
  private static final long LIVE = 60_000;

  private final SourceConfig.Backlog policy;
  private final Map<String, Long> lastLive = new HashMap<>();
  private final Map<String, Long> lastOld = new HashMap<>();
  private Set<String> aside = Set.of();
  private boolean caughtUp;

  Backlogs(SourceConfig.Backlog policy) {
    this.policy = policy;
  }

  /** Notes what kind of records a topic has, from the last of a fetch. */
  void sample(Decoder.Decoded record, long now) {
    if (record.time() != Decoder.UNDATED) {
      boolean old = record.timestamp() - record.time() / 1000 > OLD;
      (old ? lastOld : lastLive).put(record.source().name(), now);
    }
  }

  /** The topics to read beside the others for now. One stays so until all of it has been read. */
  Set<String> aside(List<PartitionQueue> queues, long readUntil, long now) {
    caughtUp |= readUntil > Long.MIN_VALUE;
    if (policy == SourceConfig.Backlog.FIRST
        || (policy == SourceConfig.Backlog.AUTO && !caughtUp)) {
      return aside;
    }
    Map<String, Long> pending =
        queues.stream()
            .collect(
                Collectors.toMap(
                    queue -> queue.partition.topic(), PartitionQueue::pending, Long::sum));
    boolean wanted =
        policy == SourceConfig.Backlog.BESIDE
            || lastLive.entrySet().stream()
                .anyMatch(topic -> topic.getValue() > now - LIVE && !isOld(topic.getKey()));
    Set<String> before = aside;
    aside =
        pending.entrySet().stream()
            .filter(topic -> wanted && isOld(topic.getKey()))
            .filter(topic -> topic.getValue() > (before.contains(topic.getKey()) ? 0 : LONG))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    return aside;
  }

  /** A topic with live records among its old ones is not old, since they would wait behind them. */
  private boolean isOld(String topic) {
    Long old = lastOld.get(topic);
    return old != null && old > lastLive.getOrDefault(topic, Long.MIN_VALUE / 2) + 1000;
  }
}
