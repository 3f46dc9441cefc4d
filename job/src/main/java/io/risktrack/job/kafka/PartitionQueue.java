package io.risktrack.job.kafka;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** One partition's records between the consumer and the merge. */
final class PartitionQueue {
  /** A partition is paused while more than this many of its bytes wait. */
  private static final int FULL = 512 * 1024;

  final TopicPartition partition;
  private final Deque<ConsumerRecord<byte[], byte[]>> queue = new ArrayDeque<>();
  private long bytes;

  /** The next record to emit, once it has been read. */
  Decoder.@Nullable Decoded head;

  /** The consumer's position, or a negative mark of the split's until that is known. */
  long fetched;

  /** The partition's end at the last look. Until the first, it may hold anything. */
  long end = Long.MAX_VALUE;

  PartitionQueue(TopicPartition partition, long offset) {
    this.partition = partition;
    this.fetched = offset;
  }

  void add(List<ConsumerRecord<byte[], byte[]>> records) {
    for (ConsumerRecord<byte[], byte[]> record : records) {
      queue.add(record);
      bytes += size(record);
      fetched = record.offset() + 1;
    }
  }

  /** Reads the next record into the head, if there is room and one is there. */
  void advance(Decoder decoder) {
    if (head == null && !queue.isEmpty()) {
      ConsumerRecord<byte[], byte[]> record = queue.remove();
      bytes -= size(record);
      head = decoder.decode(record);
    }
  }

  private static int size(ConsumerRecord<byte[], byte[]> record) {
    int size =
        64 + Math.max(0, record.serializedKeySize()) + Math.max(0, record.serializedValueSize());
    for (Header header : record.headers()) {
      size += 64 + (header.value() == null ? 0 : header.value().length);
    }
    return size;
  }

  boolean isFull() {
    return bytes > FULL;
  }

  /** The offset of the first record that has not been emitted. */
  long offset() {
    return head != null
        ? head.source().position()
        : queue.isEmpty() ? fetched : queue.element().offset();
  }
}
