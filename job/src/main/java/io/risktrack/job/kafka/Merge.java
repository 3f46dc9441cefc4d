package io.risktrack.job.kafka;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Takes the records of some partitions in the order of their own times. It waits for a partition
 * only while that is known to hold more, so a quiet one holds nothing up and a backlog comes out
 * aligned.
 */
final class Merge {
  /** How many of the latest records decide the position. It is a power of two. */
  private static final int RECENT = 1024;

  private final long[] recent = new long[RECENT];
  private long taken;
  private List<PartitionQueue> queues = List.of();

  List<PartitionQueue> queues() {
    return queues;
  }

  void setQueues(List<PartitionQueue> queues) {
    this.queues = queues;
  }

  /** The next record; null if there is none, or an older one may be on its way. */
  Decoder.@Nullable Decoded poll(long now) {
    PartitionQueue next = null;
    long oldest = Long.MAX_VALUE;
    for (int i = 0; i < queues.size(); i++) {
      PartitionQueue queue = queues.get(i);
      if (queue.isStarved()) {
        return null;
      }
      Decoder.Decoded head = queue.peek();
      if (head != null && head.time() < oldest) {
        oldest = head.time();
        next = queue;
      }
    }
    if (next == null) {
      return null;
    }
    if (oldest == Decoder.UNDATED) {
      return next.remove();
    }
    // A record that is dated too far ahead goes early, and waits in its own key's buffer instead.
    for (int i = 0; i < queues.size(); i++) {
      if (queues.get(i).holdsBack(oldest)) {
        return queues.get(i).remove();
      }
    }
    Decoder.Decoded record = next.remove();
    // A sensor's clock may be ahead, but no record was written later than Kafka's stamp or now.
    long written = record.timestamp() > 0 ? Math.min(record.timestamp(), now) : now;
    recent[(int) (taken++ & (RECENT - 1))] = Math.min(oldest / 1000, written);
    return record;
  }

  /**
   * The time that the merge has reached, in milliseconds. It is the lower quartile of the latest
   * records' times, so that a few wrong ones do not move it.
   */
  OptionalLong position() {
    long[] times = Arrays.copyOf(recent, (int) Math.min(taken, RECENT));
    Arrays.sort(times);
    return times.length == 0 ? OptionalLong.empty() : OptionalLong.of(times[times.length / 4]);
  }
}
