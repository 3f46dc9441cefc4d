package io.risktrack.job.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Tells up to what moment on the wall clock everything in the partitions has been read. It asks the
 * broker for their ends, and that moment is reached once each has been emitted up to its end.
 */
final class ReadClock implements AutoCloseable {
  private static final long INTERVAL = 100;
  private static final int TIMEOUT = 5000;

  /** An answer that takes longer than this means that the broker was away, also for producers. */
  private static final long OUTAGE = 2000;

  private record Ends(long time, Map<TopicPartition, Long> offsets) {}

  private final Admin admin;
  private final ListOffsetsOptions options;
  private final long idle;
  private @Nullable Future<Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo>> request;
  private long asked;
  private long answered = System.currentTimeMillis();
  private long lostAt;
  private long trustedFrom;
  private @Nullable Ends goal;
  private long time = Long.MIN_VALUE;

  /** After an outage the clock waits for producers to come back, and a short {@code idle} more. */
  ReadClock(Properties properties, IsolationLevel isolation, long idle) {
    this.admin = Admin.create(properties);
    this.options = new ListOffsetsOptions(isolation).timeoutMs(TIMEOUT);
    this.idle = idle;
  }

  /** Brings the queues' ends up to date, and returns the moment. It never blocks. */
  long tick(Collection<PartitionQueue> queues, long now) throws InterruptedException {
    if (request != null && request.isDone()) {
      try {
        accept(request.get(), queues, now);
      } catch (ExecutionException unreachable) {
        // The clock stands still until the broker is back.
      }
      request = null;
    }
    if (request == null && now >= asked + INTERVAL && !queues.isEmpty()) {
      asked = now;
      request =
          admin
              .listOffsets(
                  queues.stream()
                      .collect(
                          Collectors.toMap(queue -> queue.partition, queue -> OffsetSpec.latest())),
                  options)
              .all();
    }
    Ends next = goal;
    if (next != null
        && queues.stream()
            .allMatch(
                queue ->
                    queue.offset() >= next.offsets.getOrDefault(queue.partition, Long.MAX_VALUE))) {
      time = next.time >= trustedFrom ? next.time : time;
      goal = null;
    }
    return time;
  }

  /** The last moment at which the broker was known to be there for every producer. */
  long inTouchUntil(long now) {
    return now < trustedFrom ? lostAt : answered;
  }

  /** A new partition may hold anything, so the goal must be set again. */
  void reset() {
    goal = null;
    request = null;
  }

  private void accept(
      Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> answer,
      Collection<PartitionQueue> queues,
      long now) {
    if (now - answered > OUTAGE) {
      lostAt = answered;
      trustedFrom = now + OUTAGE + Math.min(idle, TIMEOUT);
    }
    answered = now;
    Map<TopicPartition, Long> offsets = new HashMap<>();
    answer.forEach((partition, end) -> offsets.put(partition, end.offset()));
    queues.forEach(queue -> queue.end = offsets.getOrDefault(queue.partition, queue.end));
    goal = goal == null ? new Ends(asked, offsets) : goal;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
