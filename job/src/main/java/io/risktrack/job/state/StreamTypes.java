package io.risktrack.job.state;

import io.risktrack.flink.types.GraphTypes;
import io.risktrack.flink.types.ValueSerializer;
import io.risktrack.flink.types.ValueType;
import io.risktrack.formats.record.NameCache;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;

/** The type of the records that go to the sinks, and what earlier savepoints say of their keys. */
public final class StreamTypes {
  public static final TypeInformation<OutputRecord> OUTPUT =
      new ValueType<>(OutputRecord.class, new MessageSerializer());

  private StreamTypes() {}

  /** Savepoints of formats 1 and 2 name this class, so it must not move. */
  public static final class KeySnapshot extends SimpleTypeSerializerSnapshot<String> {
    public KeySnapshot() {
      super(new GraphTypes.KeySnapshot()::restoreSerializer);
    }
  }

  private static final class MessageSerializer extends ValueSerializer<OutputRecord> {
    private static final long serialVersionUID = 1L;

    @Override
    protected void write(OutputRecord message, DataOutput out) throws IOException {
      Binary.write(message.key(), out);
      Binary.write(message.value(), out);
    }

    @Override
    protected OutputRecord read(DataInput in, NameCache names) throws IOException {
      return new OutputRecord(Binary.readBytes(in), Binary.readBytes(in));
    }

    @Override
    public TypeSerializerSnapshot<OutputRecord> snapshotConfiguration() {
      return new MessageSnapshot();
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class MessageSnapshot extends SimpleTypeSerializerSnapshot<OutputRecord> {
    public MessageSnapshot() {
      super(MessageSerializer::new);
    }
  }
}
