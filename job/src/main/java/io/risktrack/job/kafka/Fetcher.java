package io.risktrack.job.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Predicate;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Kafka consumer. It fills the partitions' queues, and reports records that are gone. */
final class Fetcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
  private static final Duration LOOKUP = Duration.ofSeconds(5);

  /** A commit or two fail whenever the group's coordinator starts or moves. This many do not. */
  private static final int PERSISTENT = 5;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Decoder decoder;
  private final Backlogs backlogs;
  private final Counter lost;
  private final Counter failedCommits;
  private final List<PartitionQueue> queues = new ArrayList<>();
  private int failuresInARow;

  Fetcher(Properties properties, Decoder decoder, Backlogs backlogs, MetricGroup metrics) {
    this.consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.decoder = decoder;
    this.backlogs = backlogs;
    this.lost = metrics.counter("lost_records");
    this.failedCommits = metrics.counter("failed_offset_commits");
  }

  List<PartitionQueue> queues() {
    return queues;
  }

  /** Starts on a partition, at an offset or, if that is negative, at its beginning. */
  PartitionQueue assign(TopicPartition partition, long offset) {
    PartitionQueue added = new PartitionQueue(partition, offset);
    queues.add(added);
    consumer.assign(partitions(queue -> true));
    if (offset >= 0) {
      consumer.seek(partition, offset);
    } else {
      consumer.seekToBeginning(List.of(partition));
    }
    return added;
  }

  private List<TopicPartition> partitions(Predicate<PartitionQueue> which) {
    return queues.stream().filter(which).map(queue -> queue.partition).toList();
  }

  /** Returns whether anything came. It waits only if a partition is known to hold more. */
  boolean fetch(Duration patience, long now) {
    if (queues.isEmpty()) {
      return false;
    }
    consumer.pause(partitions(PartitionQueue::isFull));
    consumer.resume(partitions(queue -> !queue.isFull()));
    try {
      ConsumerRecords<byte[], byte[]> records =
          consumer.poll(
              queues.stream().anyMatch(PartitionQueue::isStarved) ? patience : Duration.ZERO);
      queues.forEach(queue -> fill(queue, records.records(queue.partition), now));
      return !records.isEmpty();
    } catch (OffsetOutOfRangeException gone) {
      skip(gone.offsetOutOfRangePartitions());
      return true;
    }
  }

  private void fill(PartitionQueue queue, List<ConsumerRecord<byte[], byte[]>> records, long now) {
    Decoder.Decoded last = null;
    for (ConsumerRecord<byte[], byte[]> record : records) {
      last = decoder.decode(record, now);
      queue.add(last, record.offset() + 1);
    }
    if (last != null) {
      backlogs.sample(last, now);
    }
    try {
      // The position also passes transaction markers and compacted records.
      queue.fetched =
          queue.isBehind() ? consumer.position(queue.partition, Duration.ZERO) : queue.fetched;
    } catch (TimeoutException notYetKnown) {
      // The next fetch will ask again.
    }
  }

  /**
   * Moves on to the first records that the partitions still have. Each gap goes through its queue
   * as a reject, so that it is reported exactly once.
   */
  private void skip(Map<TopicPartition, Long> missing) {
    Map<TopicPartition, Long> beginnings;
    try {
      beginnings = consumer.beginningOffsets(missing.keySet(), LOOKUP);
    } catch (TimeoutException unreachable) {
      return;
    }
    for (PartitionQueue queue : queues) {
      Long from = missing.get(queue.partition);
      Long to = beginnings.get(queue.partition);
      if (from != null && to != null) {
        String message =
            to > from
                ? "%d records were deleted before the job read them: offsets %d to %d"
                    .formatted(to - from, from, to - 1)
                : "the partition no longer reaches offset %d, so it was cut short or made anew. It is read again from offset %d"
                    .formatted(from, to);
        LOG.warn("Input partition {}: {}", queue.partition, message);
        lost.inc(Math.max(0, to - from));
        queue.add(Decoder.gap(queue.partition, from, message), to);
        consumer.seek(queue.partition, to);
      }
    }
  }

  /** The group's offsets are only for those who watch lag, so a failure does not stop the job. */
  void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
    consumer.commitAsync(
        offsets,
        (committed, failure) -> {
          failuresInARow = failure == null ? 0 : failuresInARow + 1;
          if (failure != null) {
            failedCommits.inc();
          }
          if (failuresInARow == PERSISTENT) {
            LOG.warn(
                "The consumer group's offsets cannot be committed, so its lag will read too high."
                    + " No record is lost. {}",
                String.valueOf(failure));
          }
        });
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
