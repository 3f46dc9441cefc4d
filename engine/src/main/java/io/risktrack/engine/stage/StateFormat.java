package io.risktrack.engine.stage;

import io.risktrack.association.state.TileState;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.math.Codec;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;

/**
 * The stored form of one key's state.
 *
 * <p>The first byte is the format's version. Old and new values can therefore lie side by side, and
 * a migration needs no pass over the state. Use one instance for each thread.
 */
public final class StateFormat<V> {

  static final int LATEST = 3;

  private final int version;
  private final Codec.Writer<V> writer;

  /** By version. */
  private final Map<Integer, Codec.Reader<V>> readers;

  private StateFormat(Codec.Writer<V> writer, Map<Integer, Codec.Reader<V>> readers) {
    this.version = Collections.max(readers.keySet());
    this.writer = writer;
    this.readers = readers;
  }

  /** A target's state and its waiting measurements. In format 1 the state was the track alone. */
  public static StateFormat<ReorderBuffer<TargetState>> ofTargets() {
    NameCache names = new NameCache();
    return new StateFormat<>(
        (buffer, out) -> {
          buffer.state().write(out);
          buffer.write(out);
        },
        Map.of(
            1,
            in -> ReorderBuffer.read(new TargetState(Track.read(in)), in, names),
            2,
            in -> ReorderBuffer.read(TargetState.read(in, names), in, names),
            3,
            in -> ReorderBuffer.read(TargetState.read(in, names), in, names)));
  }

  /** An area and its waiting detections. In format 1 the area held its tracks too. */
  public static StateFormat<ReorderBuffer<AreaState>> ofAreas() {
    NameCache names = new NameCache();
    return new StateFormat<>(
        (buffer, out) -> {
          buffer.state().write(out, Detections::write);
          buffer.write(out);
        },
        Map.of(
            1,
            in -> ReorderBuffer.read(AreaState.readFormat1(in, names), in, names),
            2,
            in -> ReorderBuffer.read(AreaState.read(in, 2, Detections.reader(names, 2)), in, names),
            3,
            in ->
                ReorderBuffer.read(AreaState.read(in, 3, Detections.reader(names, 3)), in, names)));
  }

  public static StateFormat<TileState<Reading>> ofTiles() {
    NameCache names = new NameCache();
    return new StateFormat<>(
        (tile, out) -> tile.write(out, Detections::write),
        Map.of(
            2,
            in -> TileState.read(in, 2, Detections.reader(names, 2)),
            3,
            in -> TileState.read(in, 3, Detections.reader(names, 3))));
  }

  public static StateFormat<JoinState> ofJoins() {
    NameCache names = new NameCache();
    return new StateFormat<>(
        JoinState::write,
        Map.of(2, in -> JoinState.read(in, 2, names), 3, in -> JoinState.read(in, 3, names)));
  }

  public void write(V value, DataOutput out) throws IOException {
    out.writeByte(version);
    writer.write(value, out);
  }

  public V read(DataInput in) throws IOException {
    int stored = in.readByte();
    Codec.Reader<V> reader = readers.get(stored);
    if (reader == null) {
      throw new IOException(
          "The state has format "
              + stored
              + ", from a later risktrack. This one reads up to format "
              + version);
    }
    return reader.read(in);
  }
}
