package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.ToLongFunction;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells up to what moment on the wall clock everything in the partitions has been read. It asks the
 * broker for each one's end, and that moment is reached once each has been emitted up to its end.
 *
 * <p>A partition that does not answer stops the clock. If the rest of the cluster does answer, the
 * partition is abandoned after a timeout, until it is back. A producer's open transaction stops the
 * clock too, for no longer than that timeout.
 */
final class ReadClock {
  private static final Logger LOG = LoggerFactory.getLogger(ReadClock.class);
  private static final long INTERVAL = 100;
  private static final int TIMEOUT = 5000;

  /** An answer that takes longer than this means that the broker was away, also for producers. */
  private static final long OUTAGE = 2000;

  private final Admin admin;
  private final ListOffsetsOptions options;
  private final long recovery;
  private final long partitionTimeout;
  private final Map<PartitionQueue, Progress> progress = new LinkedHashMap<>();
  private @Nullable Future<Collection<Node>> ping;
  private long asked;

  /** The cluster has answered without a break between these moments. */
  private long inTouchSince;

  private long inTouchUntil;
  private volatile long offline;

  /** What is known of one partition. */
  private static final class Progress {
    @Nullable Future<ListOffsetsResult.ListOffsetsResultInfo> request;

    /** The same for the end of what has been written, committed or not. */
    @Nullable Future<ListOffsetsResult.ListOffsetsResultInfo> written;

    /** When the committed end last moved, or had nothing beyond it. */
    long moved = System.currentTimeMillis();

    long asked;
    long answered = System.currentTimeMillis();
    boolean offline;
    long lostAt;
    long trustedFrom;

    /** The end that the partition had at {@link #goalTime}, or −1. */
    long goal = -1;

    long goalTime;

    /** No record of an open transaction was written before this. */
    long openSince;

    long readUntil = Long.MIN_VALUE;
  }

  /** After an outage the clock waits for producers to come back, and a short {@code idle} more. */
  ReadClock(Admin admin, Properties properties, long idle, long partitionTimeout) {
    String isolation = properties.getProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG);
    this.admin = admin;
    this.options =
        new ListOffsetsOptions(IsolationLevel.valueOf(isolation.toUpperCase(Locale.ROOT)))
            .timeoutMs(TIMEOUT);
    this.recovery = OUTAGE + Math.min(idle, TIMEOUT);
    this.partitionTimeout = partitionTimeout;
  }

  void remove(PartitionQueue queue) {
    progress.remove(queue);
  }

  void add(PartitionQueue queue) {
    progress.put(queue, new Progress());
  }

  /** Brings the queues' ends up to date. It never blocks. */
  void tick(long now) throws InterruptedException {
    if (ping != null && ping.isDone()) {
      if (answerOf(ping) != null) {
        touch(now);
      }
      ping = null;
    }
    for (Map.Entry<PartitionQueue, Progress> partition : progress.entrySet()) {
      update(partition.getKey(), partition.getValue(), now);
    }
    offline = progress.values().stream().filter(partition -> partition.offline).count();
    if (now >= asked + INTERVAL) {
      ask(now);
    }
  }

  private void update(PartitionQueue queue, Progress partition, long now)
      throws InterruptedException {
    if (partition.request != null
        && partition.request.isDone()
        && requireNonNull(partition.written).isDone()) {
      ListOffsetsResult.ListOffsetsResultInfo end = answerOf(partition.request);
      ListOffsetsResult.ListOffsetsResultInfo written = answerOf(requireNonNull(partition.written));
      partition.request = null;
      if (end != null && written != null) {
        accept(queue, partition, end.offset(), written.offset(), now);
      } else if (!partition.offline && now - partition.answered >= TIMEOUT) {
        partition.offline = true;
        LOG.warn(
            "The input partition {} does not answer, and output waits for it", queue.partition);
      }
    }
    if (partition.offline
        && !queue.abandoned
        && inTouchUntil - Math.max(partition.answered, inTouchSince) > partitionTimeout) {
      queue.abandoned = true;
      LOG.warn(
          "The input partition {} is still offline. The job goes on without it, so its records may"
              + " be late when it is back",
          queue.partition);
    }
    if (partition.goal >= 0 && queue.offset() >= partition.goal) {
      partition.readUntil =
          partition.goalTime >= partition.trustedFrom ? partition.goalTime : partition.readUntil;
      partition.goal = -1;
    }
  }

  private void accept(PartitionQueue queue, Progress partition, long end, long written, long now) {
    if (partition.offline) {
      LOG.warn("The input partition {} is back", queue.partition);
    }
    if (now - partition.answered > OUTAGE) {
      partition.lostAt = partition.answered;
      partition.trustedFrom = now + recovery;
    }
    touch(now);
    partition.moved = end != queue.end || written <= end ? now : partition.moved;
    boolean stuck = now - partition.moved > partitionTimeout;
    if (stuck && partition.answered - partition.moved <= partitionTimeout) {
      LOG.warn(
          "A producer keeps a transaction open on the input partition {}. The job goes on without"
              + " it, so the partition's records may be late when it ends",
          queue.partition);
    }
    partition.answered = now;
    partition.offline = false;
    queue.abandoned = false;
    queue.end = end;
    long goal = stuck ? end : Math.max(end, written);
    // An end that has moved back is that of a log that was cut short or made anew.
    if (partition.goal < 0 || goal < partition.goal) {
      // A transaction that is open now may have begun at any time since the last goal.
      partition.openSince =
          goal > end
              ? Math.max(partition.goalTime, partition.asked - partitionTimeout)
              : partition.asked;
      partition.goal = goal;
      partition.goalTime = partition.asked;
    }
  }

  private void touch(long now) {
    inTouchSince = now - inTouchUntil > TIMEOUT + OUTAGE ? now : inTouchSince;
    inTouchUntil = now;
  }

  private void ask(long now) {
    asked = now;
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    progress.forEach(
        (queue, partition) -> {
          if (partition.request == null) {
            wanted.put(queue.partition, OffsetSpec.latest());
          }
        });
    if (!wanted.isEmpty()) {
      ListOffsetsResult result = admin.listOffsets(wanted, options);
      ListOffsetsResult written =
          admin.listOffsets(wanted, new ListOffsetsOptions().timeoutMs(TIMEOUT));
      progress.forEach(
          (queue, partition) -> {
            if (partition.request == null) {
              partition.request = result.partitionResult(queue.partition);
              partition.written = written.partitionResult(queue.partition);
              partition.asked = now;
            }
          });
    }
    // All of this reader's partitions may be on one lost broker.
    if (ping == null && offline > 0 && now - inTouchUntil > OUTAGE / 2) {
      ping = admin.describeCluster(new DescribeClusterOptions().timeoutMs(TIMEOUT)).nodes();
    }
  }

  private static <T> @Nullable T answerOf(Future<T> request) throws InterruptedException {
    try {
      return request.get();
    } catch (ExecutionException unreachable) {
      return null;
    }
  }

  /** The moment up to which these partitions have been read. */
  long readUntil(List<PartitionQueue> queues) {
    return earliest(queues, partition -> partition.readUntil);
  }

  /**
   * The last moment at which these partitions were known to be there for every producer, and that
   * no open transaction holds back.
   */
  long inTouchUntil(List<PartitionQueue> queues, long now) {
    return earliest(
        queues, partition -> now < partition.trustedFrom ? partition.lostAt : partition.openSince);
  }

  private long earliest(List<PartitionQueue> queues, ToLongFunction<Progress> moment) {
    return queues.stream()
        .filter(queue -> !queue.abandoned)
        .map(progress::get)
        .mapToLong(moment)
        .min()
        .orElse(inTouchUntil - INTERVAL);
  }

  /** How many partitions do not answer. Any thread may ask. */
  long offline() {
    return offline;
  }
}
