package io.risktrack.job.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * A place in a partition, with what tells whether the partition is still the one that was read.
 * Stored state of formats 1 and 2 has the connector's plain splits.
 */
final class MarkedSplit extends KafkaPartitionSplit {
  final Mark mark;

  /**
   * Which log an offset is of.
   *
   * @param topic its id, which changes when a topic is made anew; zero if it is not known
   * @param epoch its leader's at the last record, by which Kafka finds a truncation; −1 likewise
   */
  record Mark(Uuid topic, int epoch) {
    static final Mark UNKNOWN = new Mark(Uuid.ZERO_UUID, -1);
  }

  MarkedSplit(TopicPartition partition, long offset, Mark mark) {
    super(partition, offset);
    this.mark = mark;
  }

  static Mark markOf(KafkaPartitionSplit split) {
    return split instanceof MarkedSplit marked ? marked.mark : Mark.UNKNOWN;
  }

  /** Puts the mark and the connector's version in front of the connector's form. */
  record Serializer(SimpleVersionedSerializer<KafkaPartitionSplit> connector)
      implements SimpleVersionedSerializer<KafkaPartitionSplit> {
    /** Far above any version of the connector's own. */
    private static final int VERSION = 1003;

    private static final int HEAD = 2 * Long.BYTES + 2 * Integer.BYTES;

    @Override
    public int getVersion() {
      return VERSION;
    }

    @Override
    public byte[] serialize(KafkaPartitionSplit split) throws IOException {
      Mark mark = markOf(split);
      byte[] plain = connector.serialize(split);
      return ByteBuffer.allocate(HEAD + plain.length)
          .putLong(mark.topic.getMostSignificantBits())
          .putLong(mark.topic.getLeastSignificantBits())
          .putInt(mark.epoch)
          .putInt(connector.getVersion())
          .put(plain)
          .array();
    }

    @Override
    public KafkaPartitionSplit deserialize(int version, byte[] bytes) throws IOException {
      if (version != VERSION) {
        return connector.deserialize(version, bytes);
      }
      ByteBuffer head = ByteBuffer.wrap(bytes);
      Mark mark = new Mark(new Uuid(head.getLong(), head.getLong()), head.getInt());
      KafkaPartitionSplit plain =
          connector.deserialize(head.getInt(), Arrays.copyOfRange(bytes, HEAD, bytes.length));
      return new MarkedSplit(plain.getTopicPartition(), plain.getStartingOffset(), mark);
    }
  }
}
