package io.risktrack.job.state;

import io.risktrack.association.Area;
import io.risktrack.formats.record.Names;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.lane.Lane;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;

/** The stored form of an area's lane. Savepoints name the snapshot class, so it must not move. */
public final class AreaSerializer extends VersionedSerializer<Lane<Area<Reading>>> {
  private static final long serialVersionUID = 1L;

  private record Readings(Names names) implements Area.Codec<Reading> {
    @Override
    public void write(Reading reading, DataOutput out) throws IOException {
      reading.write(out);
    }

    @Override
    public Reading read(DataInput in) throws IOException {
      return Reading.read(in, names);
    }
  }

  @Override
  void write(Lane<Area<Reading>> lane, DataOutput out) throws IOException {
    lane.state().write(out, new Readings(new Names()));
    lane.write(out);
  }

  @Override
  Lane<Area<Reading>> read(DataInput in, Names names) throws IOException {
    return Lane.read(Area.read(in, new Readings(names)), in, names);
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public Lane<Area<Reading>> copy(Lane<Area<Reading>> lane) {
    return lane.copy(lane.state().copy());
  }

  @Override
  public TypeSerializerSnapshot<Lane<Area<Reading>>> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Has nothing to record, since each value carries its version. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Lane<Area<Reading>>> {
    public Snapshot() {
      super(AreaSerializer::new);
    }
  }
}
