package io.risktrack.job.state;

import io.risktrack.formats.record.Names;
import io.risktrack.job.lane.Parcel;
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

/** The types of the records that pass between operators. */
public final class StreamTypes {
  public static final TypeInformation<Parcel> PARCEL =
      new Type<>(Parcel.class, new ParcelSerializer());
  public static final TypeInformation<Message> MESSAGE =
      new Type<>(Message.class, new MessageSerializer());

  private StreamTypes() {}

  private static final class ParcelSerializer extends VersionedSerializer<Parcel> {
    private static final long serialVersionUID = 1L;

    @Override
    void write(Parcel parcel, DataOutput out) throws IOException {
      parcel.write(out);
    }

    @Override
    Parcel read(DataInput in, Names names) throws IOException {
      return Parcel.read(in, names);
    }

    @Override
    public TypeSerializerSnapshot<Parcel> snapshotConfiguration() {
      return new ParcelSnapshot();
    }
  }

  private static final class MessageSerializer extends VersionedSerializer<Message> {
    private static final long serialVersionUID = 1L;

    @Override
    void write(Message message, DataOutput out) throws IOException {
      Binary.write(message.key(), out);
      Binary.write(message.json(), out);
    }

    @Override
    Message read(DataInput in, Names names) throws IOException {
      return new Message(Binary.readBytes(in), Binary.readBytes(in));
    }

    @Override
    public TypeSerializerSnapshot<Message> snapshotConfiguration() {
      return new MessageSnapshot();
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class ParcelSnapshot extends SimpleTypeSerializerSnapshot<Parcel> {
    public ParcelSnapshot() {
      super(ParcelSerializer::new);
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class MessageSnapshot extends SimpleTypeSerializerSnapshot<Message> {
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
