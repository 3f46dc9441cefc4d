package io.risktrack.job.kafka;

import io.risktrack.formats.text.Times;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One partition's records between the consumer and the merge. */
final class PartitionQueue {
  /** A partition is paused while more than this many of its bytes wait. */
  private static final int FULL = 512 * 1024;

  /** A record this many microseconds older than the one before it is out of order. */
  private static final long DISORDER = Times.SECOND;

  /** This many records are looked at, from the first that is out of order. */
  private static final int LOOK = 32;

  /**
   * A record that trails the merge by more than this many microseconds cannot be brought in time.
   */
  private static final long TOO_LATE = 60 * Times.SECOND;

  final TopicPartition partition;
  private final List<Decoder.Decoded> records = new ArrayList<>();
  private int head;

  /** The first record after the head that is out of order; or past the last, if there is none. */
  private int dip;

  private long bytes;

  /** The consumer's position, or a negative mark of the split's until that is known. */
  long fetched;

  /** The partition's end at the last look. Until the first, it may hold anything. */
  long end = Long.MAX_VALUE;

  /** Whether the partition has been offline for so long that nothing waits for it. */
  boolean abandoned;

  /** Which log that position is of. */
  MarkedSplit.Mark mark;

  /** Which log the first so many records are of, while a gap waits behind them. */
  private MarkedSplit.Mark earlier = MarkedSplit.Mark.UNKNOWN;

  private int beforeGap;

  PartitionQueue(KafkaPartitionSplit split) {
    this.partition = split.getTopicPartition();
    this.fetched = split.getStartingOffset();
    this.mark = MarkedSplit.markOf(split);
  }

  /** Where a restored job would go on. */
  KafkaPartitionSplit split() {
    return new MarkedSplit(partition, offset(), beforeGap > 0 ? earlier : mark);
  }

  /** Adds the report of a gap, after which the partition goes on at an offset of some log. */
  void addGap(Decoder.Decoded gap, long next, MarkedSplit.Mark after) {
    add(gap, next);
    earlier = beforeGap > 0 ? earlier : mark;
    beforeGap = records.size() - head;
    mark = after;
  }

  /** Adds a record, which is followed in the partition by the given offset. */
  void add(Decoder.Decoded record, long next) {
    if (head > records.size() / 2) {
      records.subList(0, head).clear();
      dip = Math.max(0, dip - head);
      head = 0;
    }
    records.add(record);
    bytes += record.size();
    fetched = next;
  }

  Decoder.@Nullable Decoded peek() {
    return head < records.size() ? records.get(head) : null;
  }

  Decoder.Decoded remove() {
    Decoder.Decoded record = records.get(head++);
    bytes -= record.size();
    beforeGap = Math.max(0, beforeGap - 1);
    if (head == records.size()) {
      records.clear();
      head = 0;
      dip = 0;
    }
    return record;
  }

  /** Whether the head, by being dated too far ahead, holds back a record that is due at a time. */
  boolean holdsBack(long time) {
    if (head == records.size() || records.get(head).time() <= time + DISORDER) {
      return false;
    }
    dip = Math.max(dip, head + 1);
    while (dip < records.size() && !isOutOfOrder(dip)) {
      dip++;
    }
    for (int i = dip; i < Math.min(dip + LOOK, records.size()); i++) {
      long behind = records.get(i).time();
      if (behind <= time && behind >= time - TOO_LATE) {
        return true;
      }
    }
    return false;
  }

  private boolean isOutOfOrder(int index) {
    return records.get(index).time() + DISORDER < records.get(index - 1).time();
  }

  /**
   * Whether the merge must wait for a fetch. It does while the queue is half empty, since what
   * follows the head tells whether the head is in order.
   */
  boolean isStarved() {
    return bytes <= FULL / 2 && isBehind();
  }

  /** Whether the partition is known to hold records that can be fetched. */
  boolean isBehind() {
    return fetched < end && !abandoned;
  }

  boolean isFull() {
    return bytes > FULL;
  }

  /** The offset of the first record that has not been emitted. */
  long offset() {
    return head < records.size() ? records.get(head).source().position() : fetched;
  }

  /** How many records are known to be still to emit. */
  long pending() {
    return end == Long.MAX_VALUE ? 0 : Math.max(0, end - offset());
  }
}
