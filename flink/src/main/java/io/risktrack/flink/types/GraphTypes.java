package io.risktrack.flink.types;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.formats.record.NameCache;
import io.risktrack.math.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;

/** The types of the records that pass between operators, and of their key. */
public final class GraphTypes {
  public static final TypeInformation<Envelope> ENVELOPE =
      new ValueType<>(Envelope.class, new EnvelopeSerializer());

  /** Flink's own writes a string a byte at a time, which was half the cost of a checkpoint. */
  public static final TypeInformation<String> KEY =
      new ValueType<>(String.class, new KeySerializer());

  private GraphTypes() {}

  private static final class KeySerializer extends ValueSerializer<String> {
    private static final long serialVersionUID = 1L;

    @Override
    protected void write(String key, DataOutput out) throws IOException {
      Binary.write(key, out);
    }

    @Override
    protected String read(DataInput in, NameCache names) throws IOException {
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
    protected void write(Envelope envelope, DataOutput out) throws IOException {
      envelope.write(out);
    }

    @Override
    protected Envelope read(DataInput in, NameCache names) throws IOException {
      return Envelope.read(in, names);
    }

    @Override
    public TypeSerializerSnapshot<Envelope> snapshotConfiguration() {
      return new EnvelopeSnapshot();
    }
  }

  /** Public because Flink makes it by reflection. */
  public static final class EnvelopeSnapshot extends SimpleTypeSerializerSnapshot<Envelope> {
    public EnvelopeSnapshot() {
      super(EnvelopeSerializer::new);
    }
  }
}
