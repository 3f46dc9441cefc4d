package io.risktrack.job.kafka;

import io.risktrack.job.state.OutputRecord;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;

/**
 * Counts the transactions that stayed open for longer than Kafka keeps them. After an ordinary
 * recovery the connector fails to commit some that it had committed already, and it cannot tell
 * those from lost ones. Only their age can. It passes its records on as they are.
 */
public final class CommitWatch extends RichMapFunction<OutputRecord, OutputRecord>
    implements CheckpointedFunction, CheckpointListener {
  private static final long serialVersionUID = 1L;

  private final long timeout;

  /** By checkpoint, when it was taken, until one after it is complete. */
  private final TreeMap<Long, Long> taken = new TreeMap<>();

  /** When the oldest transaction that is not yet committed began. */
  private long opened;

  @SuppressWarnings("NullAway.Init")
  private transient ListState<Long> stored;

  @SuppressWarnings("NullAway.Init")
  private transient Counter overdue;

  public CommitWatch(Duration timeout) {
    this.timeout = timeout.toMillis();
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    overdue = getRuntimeContext().getMetricGroup().addGroup("risktrack").counter("overdue_commits");
    stored =
        context
            .getOperatorStateStore()
            .getUnionListState(new ListStateDescriptor<>("opened", Types.LONG));
    opened = System.currentTimeMillis();
    stored.get().forEach(time -> opened = Math.min(opened, time));
    commit(System.currentTimeMillis());
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) throws Exception {
    taken.put(context.getCheckpointId(), System.currentTimeMillis());
    stored.update(List.of(opened));
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) {
    commit(taken.getOrDefault(checkpoint, opened));
    taken.headMap(checkpoint, true).clear();
  }

  private void commit(long next) {
    overdue.inc(System.currentTimeMillis() - opened > timeout ? 1 : 0);
    opened = next;
  }

  @Override
  public OutputRecord map(OutputRecord record) {
    return record;
  }
}
