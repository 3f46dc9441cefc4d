package io.risktrack.job.kafka;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.connector.kafka.source.enumerator.KafkaSourceEnumState;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.jspecify.annotations.Nullable;

/**
 * The connector's enumerator, which also tells Flink while a reader is far behind. Flink then takes
 * checkpoints less often. Each one writes every track, and output that is already late gains little
 * from a prompt commit.
 */
final class BacklogEnumerator
    implements SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> {
  /** A reader is far behind from when this many records wait, until only a tenth of them do. */
  private static final long FAR = 500_000;

  private final SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector;
  private final SplitEnumeratorContext<KafkaPartitionSplit> context;
  private final Set<Integer> behind = new HashSet<>();

  /** What a reader says when it falls far behind, and when it has caught up. */
  record Standing(boolean farBehind) implements SourceEvent {
    /** The standing that follows this one when so many records wait. */
    Standing with(long pending) {
      return new Standing(pending > (farBehind ? FAR / 10 : FAR));
    }
  }

  BacklogEnumerator(
      SplitEnumerator<KafkaPartitionSplit, KafkaSourceEnumState> connector,
      SplitEnumeratorContext<KafkaPartitionSplit> context) {
    this.connector = connector;
    this.context = context;
  }

  @Override
  public void handleSourceEvent(int subtask, SourceEvent event) {
    if (event instanceof Standing standing) {
      note(subtask, standing.farBehind);
    } else {
      connector.handleSourceEvent(subtask, event);
    }
  }

  private void note(int subtask, boolean farBehind) {
    if (farBehind ? behind.add(subtask) : behind.remove(subtask)) {
      context.setIsProcessingBacklog(!behind.isEmpty());
    }
  }

  /**
   * A reader starts as one that keeps up, also after a failure. Flink may remember otherwise from
   * before that failure.
   */
  @Override
  public void addReader(int subtask) {
    behind.remove(subtask);
    context.setIsProcessingBacklog(!behind.isEmpty());
    connector.addReader(subtask);
  }

  @Override
  public void start() {
    connector.start();
  }

  @Override
  public void handleSplitRequest(int subtask, @Nullable String host) {
    connector.handleSplitRequest(subtask, host);
  }

  @Override
  public void addSplitsBack(List<KafkaPartitionSplit> splits, int subtask) {
    connector.addSplitsBack(splits, subtask);
  }

  @Override
  public KafkaSourceEnumState snapshotState(long checkpointId) throws Exception {
    return connector.snapshotState(checkpointId);
  }

  @Override
  public void notifyCheckpointComplete(long checkpointId) throws Exception {
    connector.notifyCheckpointComplete(checkpointId);
  }

  @Override
  public void close() throws IOException {
    connector.close();
  }
}
