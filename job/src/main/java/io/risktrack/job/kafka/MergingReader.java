package io.risktrack.job.kafka;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.job.config.OperatorConfig;
import io.risktrack.job.config.Ordering;
import io.risktrack.job.config.SourceConfig;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.metrics.MetricGroup;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads its partitions through a {@link Merge}. A topic with a backlog of old records may get a
 * second merge, which takes turns with the first and has no say in the watermark.
 *
 * <p>The watermark is the {@link ReadClock}. That clock stands still in a backlog, so there the
 * watermark follows the merge's position, which lets Flink keep several readers abreast.
 */
final class MergingReader implements SourceReader<Envelope, KafkaPartitionSplit> {
  private static final Logger LOG = LoggerFactory.getLogger(MergingReader.class);
  private static final Duration PATIENCE = Duration.ofMillis(5);
  private static final long TICK = 20;
  private static final int BATCH = 64;

  /** A reader that has had no partition for this long stops holding the watermark back. */
  private static final long UNWANTED = 5000;

  private final Fetcher fetcher;
  private final ReadClock clock;
  private final Decoder decoder;
  private final Backlogs backlogs;
  private final Merge main = new Merge();
  private final Merge aside = new Merge();
  private final long lateness;
  private final List<String> topics;
  private final Admin admin;
  private final TopicWatch watch;
  private final GroupOffsets offsets;
  private final List<PartitionQueue> queues = new ArrayList<>();

  /**
   * Partitions of topics that are no longer wanted, or that now have fewer. The enumerator never
   * assigns a partition twice, so they are kept for when they return.
   */
  private final List<KafkaPartitionSplit> dormant = new ArrayList<>();

  private final long started = System.currentTimeMillis();
  private final SourceReaderContext context;
  private BacklogEnumerator.Standing standing = new BacklogEnumerator.Standing(false);
  private long ticked;
  private long watermark = Long.MIN_VALUE;
  private volatile long pending;

  MergingReader(
      Properties properties,
      List<String> topics,
      OperatorConfig tracking,
      SourceConfig source,
      SourceReaderContext context) {
    MetricGroup metrics = context.metricGroup().addGroup("risktrack");
    this.topics = topics;
    this.context = context;
    lateness = Ordering.millis(tracking.ordering().lateness());
    decoder = new Decoder(tracking, context.metricGroup());
    backlogs = new Backlogs(source.backlog());
    admin = Admin.create(properties);
    watch = new TopicWatch(admin, topics);
    offsets = new GroupOffsets(admin, properties, metrics);
    fetcher = new Fetcher(properties, watch, decoder, backlogs, metrics);
    clock =
        new ReadClock(
            admin,
            properties,
            Ordering.millis(tracking.ordering().idle()),
            Ordering.millis(source.partitionTimeout()));
    metrics.gauge("offline_partitions", clock::offline);
    context.metricGroup().setPendingRecordsGauge(() -> pending);
  }

  @Override
  public InputStatus pollNext(ReaderOutput<Envelope> output) throws InterruptedException {
    long now = System.currentTimeMillis();
    boolean due = now >= ticked + TICK;
    if (due) {
      tick(now, output);
    }
    int first = emit(main, now, output);
    int second = emit(aside, now, output);
    // While the backlog has records at hand, live data is still fetched at every tick.
    boolean dry = first < BATCH && (second < BATCH || due);
    boolean fetched = dry && fetcher.fetch(second < BATCH ? PATIENCE : Duration.ZERO, now);
    return fetched || first + second > 0
        ? InputStatus.MORE_AVAILABLE
        : InputStatus.NOTHING_AVAILABLE;
  }

  private int emit(Merge merge, long now, ReaderOutput<Envelope> output) {
    for (int count = 0; count < BATCH; count++) {
      Decoder.Decoded record = merge.poll(now);
      if (record == null) {
        return count;
      }
      decoder.emit(record, now, output);
    }
    return BATCH;
  }

  private void tick(long now, ReaderOutput<Envelope> output) throws InterruptedException {
    ticked = now;
    watch.tick(now);
    sortOut();
    fetcher.follow(queues);
    if (queues.isEmpty()) {
      if (now > started + UNWANTED) {
        output.markIdle();
      }
      main.setQueues(List.of());
      aside.setQueues(List.of());
      return;
    }
    clock.tick(now);
    Set<String> old = backlogs.aside(queues, clock.readUntil(queues), now);
    main.setQueues(
        queues.stream().filter(queue -> !old.contains(queue.partition.topic())).toList());
    aside.setQueues(
        queues.stream().filter(queue -> old.contains(queue.partition.topic())).toList());
    long reached = clock.readUntil(main.queues());
    OptionalLong position = main.position();
    if (position.isPresent()) {
      reached =
          Math.max(
              reached,
              Math.min(position.getAsLong() - lateness, clock.inTouchUntil(main.queues(), now)));
    }
    if (reached > watermark) {
      watermark = reached;
      output.emitWatermark(new Watermark(watermark));
    }
    pending = queues.stream().mapToLong(PartitionQueue::pending).sum();
    // A backlog that is read beside live data must not delay that data's commits.
    BacklogEnumerator.Standing next =
        standing.with(main.queues().stream().mapToLong(PartitionQueue::pending).sum());
    if (!next.equals(standing)) {
      standing = next;
      context.sendSourceEventToCoordinator(next);
    }
  }

  @Override
  public CompletableFuture<Void> isAvailable() {
    return new CompletableFuture<Void>()
        .completeOnTimeout(null, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void addSplits(List<KafkaPartitionSplit> splits) {
    dormant.addAll(splits);
    sortOut();
    ticked = 0;
  }

  /** Moves partitions between those that are read and those that are dormant. */
  private void sortOut() {
    for (KafkaPartitionSplit split : List.copyOf(dormant)) {
      if (isThere(split.getTopicPartition())) {
        dormant.remove(split);
        queues.add(new PartitionQueue(split));
        clock.add(queues.get(queues.size() - 1));
      }
    }
    for (PartitionQueue queue : List.copyOf(queues)) {
      if (!isThere(queue.partition) && queue.peek() == null) {
        LOG.warn(
            "The input partition {} is gone, since its topic was made anew with fewer",
            queue.partition);
        dormant.add(new KafkaPartitionSplit(queue.partition, KafkaPartitionSplit.EARLIEST_OFFSET));
        queues.remove(queue);
        clock.remove(queue);
      } else if (!isThere(queue.partition)) {
        queue.abandoned = true;
      }
    }
  }

  private boolean isThere(TopicPartition partition) {
    TopicDescription topic = watch.of(partition.topic());
    return topic == null
        ? topics.contains(partition.topic())
        : partition.partition() < topic.partitions().size();
  }

  @Override
  public List<KafkaPartitionSplit> snapshotState(long checkpointId) {
    offsets.note(checkpointId, queues);
    return Stream.concat(queues.stream().map(PartitionQueue::split), dormant.stream()).toList();
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws InterruptedException {
    offsets.commit(checkpointId);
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
    try (fetcher) {
      admin.close(Duration.ZERO);
    }
  }
}
