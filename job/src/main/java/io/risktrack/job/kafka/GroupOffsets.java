package io.risktrack.job.kafka;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shows the job's progress as a consumer group's offsets. They are only for those who watch lag, so
 * no failure stops the job, and the consumer itself is in no group.
 */
final class GroupOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(GroupOffsets.class);

  /** A commit or two fail whenever the group's coordinator starts or moves. This many do not. */
  private static final int PERSISTENT = 5;

  /** Offsets are kept for this many checkpoints that have not completed. */
  private static final int KEPT = 10;

  private final Admin admin;
  private final String group;
  private final Counter failures;
  private final NavigableMap<Long, Map<TopicPartition, OffsetAndMetadata>> uncommitted =
      new TreeMap<>();
  private KafkaFuture<Void> request = KafkaFuture.completedFuture(null);
  private boolean wanted;
  private int failuresInARow;

  GroupOffsets(Admin admin, Properties properties, MetricGroup metrics) {
    this.admin = admin;
    group = properties.getProperty(ConsumerConfig.GROUP_ID_CONFIG);
    wanted =
        !"false"
            .equalsIgnoreCase(
                properties.getProperty(KafkaSourceOptions.COMMIT_OFFSETS_ON_CHECKPOINT.key()));
    failures = metrics.counter("failed_offset_commits");
  }

  void note(long checkpoint, List<PartitionQueue> queues) {
    uncommitted.put(
        checkpoint,
        queues.stream()
            .filter(queue -> queue.offset() >= 0)
            .collect(
                Collectors.toMap(
                    queue -> queue.partition, queue -> new OffsetAndMetadata(queue.offset()))));
    uncommitted.headMap(checkpoint - KEPT).clear();
  }

  /** It never blocks, and so passes over a checkpoint while the last commit is unanswered. */
  void commit(long checkpoint) throws InterruptedException {
    Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted.remove(checkpoint);
    if (wanted && offsets != null && !offsets.isEmpty() && request.isDone() && mayGoOn()) {
      request = admin.alterConsumerGroupOffsets(group, offsets).all();
    }
  }

  private boolean mayGoOn() throws InterruptedException {
    try {
      request.get();
      failuresInARow = 0;
    } catch (ExecutionException failure) {
      failures.inc();
      wanted = !(failure.getCause() instanceof GroupAuthorizationException);
      if (!wanted || ++failuresInARow == PERSISTENT) {
        LOG.warn(
            "The offsets of the consumer group {} cannot be committed, so its lag will read too"
                + " high. No record is lost. {}",
            group,
            String.valueOf(failure.getCause()));
      }
    }
    return wanted;
  }
}
