package io.risktrack.job.state;

import io.risktrack.formats.record.Names;
import io.risktrack.job.lane.Lane;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;

/** The stored form of a target's lane. Savepoints name the snapshot class, so it must not move. */
public final class TargetSerializer extends VersionedSerializer<Lane<Track>> {
  private static final long serialVersionUID = 1L;

  @Override
  void write(Lane<Track> lane, DataOutput out) throws IOException {
    lane.state().write(out);
    lane.write(out);
  }

  @Override
  Lane<Track> read(DataInput in, Names names) throws IOException {
    return Lane.read(Track.read(in), in, names);
  }

  @Override
  public boolean isImmutableType() {
    return false;
  }

  @Override
  public Lane<Track> copy(Lane<Track> lane) {
    return lane.copy(lane.state().copy());
  }

  @Override
  public TypeSerializerSnapshot<Lane<Track>> snapshotConfiguration() {
    return new Snapshot();
  }

  /** Has nothing to record, since each value carries its version. */
  public static final class Snapshot extends SimpleTypeSerializerSnapshot<Lane<Track>> {
    public Snapshot() {
      super(TargetSerializer::new);
    }
  }
}
