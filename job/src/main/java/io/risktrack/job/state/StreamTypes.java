package io.risktrack.job.state;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.NameCache;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.jspecify.annotations.Nullable;

/** The types of the records that pass between operators, and of their key. */
public final class StreamTypes {
  public static final TypeInformation<Envelope> ENVELOPE =
      new Type<>(Envelope.class, new EnvelopeSerializer());
  public static final TypeInformation<OutputRecord> OUTPUT =
      new Type<>(OutputRecord.class, new MessageSerializer());

  /** Flink's own writes a string a byte at a time, which was half the cost of a checkpoint. */
  public static final TypeInformation<String> KEY = new Type<>(String.class, new KeySerializer());

  private StreamTypes() {}

  private static final class KeySerializer extends ValueSerializer<String> {
    private static final long serialVersionUID = 1L;

    @Override
    void write(String key, DataOutput out) throws IOException {
      Binary.write(key, out);
    }

    @Override
    String read(DataInput in, NameCache names) throws IOException {
      return Binary.readText(in);
    }

    @Override
    public TypeSerializerSnapshot<String> snapshotConfiguration() {
      return new KeySnapshot();
    }
  }

  /** Savepoints name this class, so it must not move, and the form of a key must not change. */
  public static final class KeySnapshot extends SimpleTypeSerializerSnapshot<String> {
    public KeySnapshot() {
      super(KeySerializer::new);
    }
  }

  private static final class EnvelopeSerializer extends ValueSerializer<Envelope> {
    private static final long serialVersionUID = 1L;

    @Override
    void write(Envelope envelope, DataOutput out) throws IOException {
      envelope.write(out);
    }

    @Override
    Envelope read(DataInput in, NameCache names) throws IOException {
      return Envelope.read(in, names);
    }

    @Override
    public TypeSerializerSnapshot<Envelope> snapshotConfiguration() {
      return new EnvelopeSnapshot();
    }
  }

  private static final class MessageSerializer extends ValueSerializer<OutputRecord> {
    private static final long serialVersionUID = 1L;

    @Override
    void write(OutputRecord message, DataOutput out) throws IOException {
      Binary.write(message.key(), out);
      Binary.write(message.value(), out);
    }

    @Override
    OutputRecord read(DataInput in, NameCache names) throws IOException {
      return new OutputRecord(Binary.readBytes(in), Binary.readBytes(in));
    }

    @Override
    public TypeSerializerSnapshot<OutputRecord> snapshotConfiguration() {
      return new MessageSnapshot();
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class EnvelopeSnapshot extends SimpleTypeSerializerSnapshot<Envelope> {
    public EnvelopeSnapshot() {
      super(EnvelopeSerializer::new);
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class MessageSnapshot extends SimpleTypeSerializerSnapshot<OutputRecord> {
    public MessageSnapshot() {
      super(MessageSerializer::new);
    }
  }

  /** An opaque type with a serializer of its own. */
  private static final class Type<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1L;

    private final Class<T> type;
    private final TypeSerializer<T> serializer;

    Type(Class<T> type, TypeSerializer<T> serializer) {
      this.type = type;
      this.serializer = serializer;
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
      return serializer;
    }

    @Override
    public Class<T> getTypeClass() {
      return type;
    }

    @Override
    public boolean isBasicType() {
      return false;
    }

    @Override
    public boolean isTupleType() {
      return false;
    }

    @Override
    public boolean isKeyType() {
      return false;
    }

    @Override
    public int getArity() {
      return 1;
    }

    @Override
    public int getTotalFields() {
      return 1;
    }

    @Override
    public boolean canEqual(Object other) {
      return other instanceof Type;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Type<?> that && type == that.type;
    }

    @Override
    public int hashCode() {
      return type.hashCode();
    }

    @Override
    public String toString() {
      return type.getSimpleName();
    }
  }
}
