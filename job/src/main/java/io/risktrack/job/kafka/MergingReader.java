package io.risktrack.job.kafka;

import static java.util.Objects.requireNonNull;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads its partitions in the order of the measurements' own times. It waits for a partition only
 * while that is known to hold more, so a quiet one holds nothing up and a backlog comes out
 * aligned.
 *
 * <p>Its watermark is the {@link ReadClock}. That clock stands still in a backlog, so there the
 * watermark follows the time of the measurements that the merge has reached, which lets Flink keep
 * several readers abreast.
 */
final class MergingReader implements SourceReader<Envelope, KafkaPartitionSplit> {
  private static final Duration PATIENCE = Duration.ofMillis(5);
  private static final long TICK = 20;
  private static final int BATCH = 64;

  /** A reader that has had no partition for this long stops holding the watermark back. */
  private static final long UNWANTED = 5000;

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final ReadClock clock;
  private final Decoder decoder;
  private final Ordering ordering;
  private final List<String> topics;
  private final List<PartitionQueue> queues = new ArrayList<>();
  private final NavigableMap<Long, Map<TopicPartition, OffsetAndMetadata>> uncommitted =
      new TreeMap<>();
  private final long started = System.currentTimeMillis();
  private long ticked;
  private long reached = Long.MIN_VALUE;
  private long watermark = Long.MIN_VALUE;
  private volatile long pending;

  MergingReader(
      Properties properties,
      List<String> topics,
      OperatorConfig tracking,
      SourceReaderContext context) {
    this.topics = topics;
    ordering = tracking.ordering();
    decoder = new Decoder(tracking, context.metricGroup());
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    IsolationLevel isolation =
        IsolationLevel.valueOf(
            properties.getProperty(ConsumerConfig.ISOLATION_LEVEL_CONFIG).toUpperCase(Locale.ROOT));
    clock = new ReadClock(properties, isolation, Ordering.millis(ordering.idle()));
    context.metricGroup().setPendingRecordsGauge(() -> pending);
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Envelope> output) throws InterruptedException {
    long now = System.currentTimeMillis();
    if (now >= ticked + TICK) {
      tick(now, output);
    }
    long latest = (now + Ordering.millis(ordering.future())) * 1000;
    for (int i = 0; i < BATCH; i++) {
      PartitionQueue next = earliest(latest);
      if (next == null) {
        return fetch() || i > 0 ? InputStatus.MORE_AVAILABLE : InputStatus.NOTHING_AVAILABLE;
      }
      Decoder.Decoded record = requireNonNull(next.head);
      next.head = null;
      decoder.emit(record, now, output);
      // A sensor's clock may be ahead, but no record was written later than Kafka's stamp or now.
      reached =
          Math.max(
              reached,
              Math.min(
                  record.time(latest) / 1000,
                  record.timestamp() > 0 ? Math.min(record.timestamp(), now) : now));
    }
    return InputStatus.MORE_AVAILABLE;
  }

  /** The queue with the oldest record; null if there is none, or an older one may be on its way. */
  private @Nullable PartitionQueue earliest(long latest) {
    PartitionQueue earliest = null;
    long oldest = Long.MAX_VALUE;
    for (int i = 0; i < queues.size(); i++) {
      PartitionQueue queue = queues.get(i);
      queue.advance(decoder);
      if (queue.head == null && queue.fetched < queue.end) {
        return null;
      }
      if (queue.head != null && queue.head.time(latest) < oldest) {
        oldest = queue.head.time(latest);
        earliest = queue;
      }
    }
    return earliest;
  }

  private boolean fetch() {
    if (queues.isEmpty()) {
      return false;
    }
    consumer.pause(
        queues.stream().filter(PartitionQueue::isFull).map(queue -> queue.partition).toList());
    consumer.resume(
        queues.stream().filter(queue -> !queue.isFull()).map(queue -> queue.partition).toList());
    boolean behind = queues.stream().anyMatch(queue -> queue.fetched < queue.end);
    ConsumerRecords<byte[], byte[]> records = consumer.poll(behind ? PATIENCE : Duration.ZERO);
    for (PartitionQueue queue : queues) {
      queue.add(records.records(queue.partition));
      try {
        // The position also passes transaction markers and deleted records.
        queue.fetched =
            queue.fetched < queue.end
                ? consumer.position(queue.partition, Duration.ZERO)
                : queue.fetched;
      } catch (TimeoutException notYetKnown) {
        // The next fetch will ask again.
      }
    }
    return !records.isEmpty();
  }

  private void tick(long now, ReaderOutput<Envelope> output) throws InterruptedException {
    ticked = now;
    long read = clock.tick(queues, now);
    long merged =
        reached < Long.MIN_VALUE / 2000
            ? Long.MIN_VALUE
            : Math.min(reached - Ordering.millis(ordering.lateness()), clock.inTouchUntil(now));
    if (Math.max(read, merged) > watermark) {
      watermark = Math.max(read, merged);
      output.emitWatermark(new Watermark(watermark));
    } else if (queues.isEmpty() && now > started + UNWANTED) {
      output.markIdle();
    }
    pending =
        queues.stream()
            .filter(queue -> queue.end < Long.MAX_VALUE)
            .mapToLong(queue -> Math.max(0, queue.end - queue.offset()))
            .sum();
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return new CompletableFuture<Void>()
        .completeOnTimeout(null, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> given) {
    // A savepoint may hold partitions of a topic that is no longer wanted, or no longer there.
    List<KafkaPartitionSplit> splits =
        given.stream().filter(split -> topics.contains(split.getTopic())).toList();
    splits.forEach(
        split ->
            queues.add(new PartitionQueue(split.getTopicPartition(), split.getStartingOffset())));
    consumer.assign(queues.stream().map(queue -> queue.partition).toList());
    for (KafkaPartitionSplit split : splits) {
      if (split.getStartingOffset() >= 0) {
        consumer.seek(split.getTopicPartition(), split.getStartingOffset());
      } else {
        consumer.seekToBeginning(List.of(split.getTopicPartition()));
      }
    }
    clock.reset();
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    uncommitted.put(
        checkpointId,
        queues.stream()
            .filter(queue -> queue.offset() >= 0)
            .collect(
                Collectors.toMap(
                    queue -> queue.partition, queue -> new OffsetAndMetadata(queue.offset()))));
    uncommitted.headMap(checkpointId - 10).clear();
    return queues.stream()
        .map(queue -> new KafkaPartitionSplit(queue.partition, queue.offset()))
        .toList();
  }

  /**
   * The group's offsets are only for those who watch lag. The checkpoint's are the ones that count.
   */
  @Override
  public void notifyCheckpointComplete(long checkpointId) {
    Map<TopicPartition, OffsetAndMetadata> offsets = uncommitted.remove(checkpointId);
    if (offsets != null && !offsets.isEmpty()) {
      consumer.commitAsync(offsets, (committed, failure) -> {});
    }
  }

  /** The merge keeps this reader's partitions abreast, so Flink need only pause it as a whole. */
  @Override
  public void pauseOrResumeSplits(Collection<String> pause, Collection<String> resume) {}

  @Override
  public void start() {}

  @Override
  public void notifyNoMoreSplits() {}

  @Override
  public void close() {
    try (clock) {
      consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    }
  }
}
