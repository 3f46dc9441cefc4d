package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Kafka consumer. It fills the partitions' queues, and reports records that are gone. */
final class Fetcher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Fetcher.class);
  private static final Duration LOOKUP = Duration.ofSeconds(5);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final TopicWatch topics;
  private final Decoder decoder;
  private final Backlogs backlogs;
  private final Counter lost;

  /** Those whose topic has been described, and so can be read. */
  private final List<PartitionQueue> queues = new ArrayList<>();

  Fetcher(
      Properties properties,
      TopicWatch topics,
      Decoder decoder,
      Backlogs backlogs,
      MetricGroup metrics) {
    Properties alone = (Properties) properties.clone();
    alone.remove(ConsumerConfig.GROUP_ID_CONFIG);
    this.consumer =
        new KafkaConsumer<>(alone, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.topics = topics;
    this.decoder = decoder;
    this.backlogs = backlogs;
    this.lost = metrics.counter("lost_records");
  }

  /**
   * Reads these partitions from now on, each as soon as it is known whether its topic is the same.
   */
  void follow(List<PartitionQueue> wanted) {
    List<PartitionQueue> added =
        wanted.stream()
            .filter(queue -> !queues.contains(queue) && topics.of(queue.partition.topic()) != null)
            .toList();
    if (queues.retainAll(wanted) || !added.isEmpty()) {
      queues.addAll(added);
      consumer.assign(partitions(queue -> true));
    }
    for (PartitionQueue queue : queues) {
      if (!renew(queue) && added.contains(queue)) {
        seek(queue);
      }
    }
  }

  private void seek(PartitionQueue queue) {
    if (queue.fetched < 0) {
      consumer.seekToBeginning(List.of(queue.partition));
    } else {
      consumer.seek(
          queue.partition,
          new OffsetAndMetadata(
              queue.fetched, Optional.of(queue.mark.epoch()).filter(epoch -> epoch >= 0), ""));
    }
  }

  /** Goes back to the start of a topic that was made anew, and returns whether it was. */
  private boolean renew(PartitionQueue queue) {
    Uuid id = requireNonNull(topics.of(queue.partition.topic())).topicId();
    if (queue.mark.topic().equals(id) || queue.mark.topic().equals(Uuid.ZERO_UUID)) {
      queue.mark = new MarkedSplit.Mark(id, queue.mark.epoch());
      return false;
    }
    jump(
        queue,
        0,
        id,
        0,
        "the topic was deleted and made anew, so whatever it held from offset %d on is gone. The new one is read from its start"
            .formatted(Math.max(0, queue.fetched)));
    return true;
  }

  /** Each gap goes through its queue as a reject, so that it is reported exactly once. */
  private void jump(PartitionQueue queue, long to, Uuid topic, long missing, String message) {
    LOG.warn("Input partition {}: {}", queue.partition, message);
    lost.inc(missing);
    queue.addGap(
        Decoder.gap(queue.partition, Math.max(0, queue.fetched), message),
        to,
        new MarkedSplit.Mark(topic, -1));
    seek(queue);
  }

  private List<TopicPartition> partitions(Predicate<PartitionQueue> which) {
    return queues.stream().filter(which).map(queue -> queue.partition).toList();
  }

  /** Returns whether anything came. It waits only if a partition is known to hold more. */
  boolean fetch(Duration patience, long now) throws InterruptedException {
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
      // Asking for a position may find a log cut short, so every record is queued first.
      queues.stream().filter(PartitionQueue::isBehind).forEach(this::catchUp);
      return !records.isEmpty();
    } catch (OffsetOutOfRangeException gone) {
      skip(gone);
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
      queue.mark =
          new MarkedSplit.Mark(
              queue.mark.topic(), records.get(records.size() - 1).leaderEpoch().orElse(-1));
    }
  }

  /** The consumer's position also passes transaction markers and compacted records. */
  private void catchUp(PartitionQueue queue) {
    try {
      queue.fetched = consumer.position(queue.partition, Duration.ZERO);
    } catch (TimeoutException notYetKnown) {
      // The next fetch will ask again.
    }
  }

  /** Moves each partition that no longer has its position to where it can go on. */
  private void skip(OffsetOutOfRangeException gone) throws InterruptedException {
    Set<TopicPartition> missing = gone.offsetOutOfRangePartitions().keySet();
    Map<TopicPartition, Long> beginnings;
    Map<TopicPartition, Long> ends;
    try {
      beginnings = consumer.beginningOffsets(missing, LOOKUP);
      ends = new HashMap<>(consumer.endOffsets(missing, LOOKUP));
    } catch (TimeoutException unreachable) {
      return;
    }
    if (gone instanceof LogTruncationException cut) {
      cut.divergentOffsets().forEach((partition, last) -> ends.put(partition, last.offset()));
    }
    Set<String> described = topics.refresh();
    for (PartitionQueue queue : queues) {
      Long first = beginnings.get(queue.partition);
      Long end = ends.get(queue.partition);
      if (described.contains(queue.partition.topic())
          && first != null
          && end != null
          && !renew(queue)) {
        skip(queue, first, Math.min(end, queue.fetched));
      }
    }
  }

  /**
   * Without an epoch, as in state of formats 1 and 2, a topic that was made anew looks cut short.
   */
  private void skip(PartitionQueue queue, long first, long end) {
    long from = queue.fetched;
    Uuid topic = queue.mark.topic();
    if (first > from) {
      jump(
          queue,
          first,
          topic,
          first - from,
          "%d records were deleted before the job read them: offsets %d to %d"
              .formatted(first - from, from, first - 1));
    } else if (queue.mark.epoch() >= 0) {
      jump(
          queue,
          end,
          topic,
          from - end,
          "the broker has lost the last %d records that it had, from offset %d on. The job had read them, and goes on from there"
              .formatted(from - end, end));
    } else {
      jump(
          queue,
          first,
          topic,
          from - end,
          "the partition no longer reaches offset %d, so it was cut short or made anew. It is read again from offset %d"
              .formatted(from, first));
    }
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
  }
}
