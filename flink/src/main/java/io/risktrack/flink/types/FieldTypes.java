package io.risktrack.flink.types;

import io.risktrack.formats.record.NameCache;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.track.Alert;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;

/** The two kinds of field that Flink has no fitting type for. Users' savepoints may hold them. */
public final class FieldTypes {
  /** Numbers by name, in their order. */
  @SuppressWarnings("unchecked") // A class has no type arguments.
  static final TypeInformation<Map<String, Double>> NUMBERS =
      new ValueType<>((Class<Map<String, Double>>) (Class<?>) Map.class, new NumbersSerializer());

  static final TypeInformation<Alert.Detail> DETAIL =
      new ValueType<>(Alert.Detail.class, new DetailSerializer());

  private FieldTypes() {}

  private static final class NumbersSerializer extends ValueSerializer<Map<String, Double>> {
    private static final long serialVersionUID = 1L;

    @Override
    protected void write(Map<String, Double> numbers, DataOutput out) throws IOException {
      Codec.writeMap(numbers, Binary::write, (number, to) -> to.writeDouble(number), out);
    }

    @Override
    protected Map<String, Double> read(DataInput in, NameCache names) throws IOException {
      Map<String, Double> numbers = new LinkedHashMap<>();
      Codec.readMap(numbers, names::read, DataInput::readDouble, in);
      return Collections.unmodifiableMap(numbers);
    }

    @Override
    public TypeSerializerSnapshot<Map<String, Double>> snapshotConfiguration() {
      return new NumbersSnapshot();
    }
  }

  private static final class DetailSerializer extends ValueSerializer<Alert.Detail> {
    private static final long serialVersionUID = 1L;

    @Override
    protected void write(Alert.Detail detail, DataOutput out) throws IOException {
      if (detail instanceof Alert.Identity identity) {
        out.writeByte('I');
        Binary.write(identity.label(), out);
      } else if (detail instanceof Alert.Change change) {
        out.writeByte('C');
        out.writeDouble(change.velocity());
        out.writeDouble(change.place());
      } else {
        Alert.Crossing crossing = (Alert.Crossing) detail;
        out.writeByte('Z');
        Binary.write(crossing.zone(), out);
        out.writeDouble(crossing.seconds());
        Codec.writeAll(
            crossing.path(),
            (at, to) -> Binary.write(new double[] {at.x(), at.y(), at.lat(), at.lon()}, to),
            out);
      }
    }

    @Override
    protected Alert.Detail read(DataInput in, NameCache names) throws IOException {
      return switch (in.readByte()) {
        case 'I' -> new Alert.Identity(Binary.readText(in));
        case 'C' -> new Alert.Change(in.readDouble(), in.readDouble());
        case 'Z' ->
            new Alert.Crossing(
                Binary.readText(in),
                in.readDouble(),
                Codec.readAll(Binary::readDoubles, in).stream()
                    .map(at -> new Alert.Waypoint(at[0], at[1], at[2], at[3]))
                    .toList());
        default -> throw new IOException("An alert's detail is from a later risktrack");
      };
    }

    @Override
    public TypeSerializerSnapshot<Alert.Detail> snapshotConfiguration() {
      return new DetailSnapshot();
    }
  }

  /** Savepoints name this class, so it must not move. */
  public static final class NumbersSnapshot
      extends SimpleTypeSerializerSnapshot<Map<String, Double>> {
    public NumbersSnapshot() {
      super(NumbersSerializer::new);
    }
  }

  /** Savepoints name this class too. */
  public static final class DetailSnapshot extends SimpleTypeSerializerSnapshot<Alert.Detail> {
    public DetailSnapshot() {
      super(DetailSerializer::new);
    }
  }
}
