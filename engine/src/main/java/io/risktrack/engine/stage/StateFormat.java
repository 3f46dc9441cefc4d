package io.risktrack.engine.stage;

import io.risktrack.association.Area;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The stored form of a key's reorder buffer and state.
 *
 * <p>The first byte is the format's version. Old and new values can therefore lie side by side, and
 * a migration needs no pass over the state. Use one instance for each thread.
 */
public final class StateFormat<S> {
  private static final int VERSION = 1;

  private final Area.Codec<S> codec;
  private final NameCache names;

  private interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  private interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  private record Pair<T>(Writer<T> writer, Reader<T> reader) implements Area.Codec<T> {
    @Override
    public void write(T value, DataOutput out) throws IOException {
      writer.write(value, out);
    }

    @Override
    public T read(DataInput in) throws IOException {
      return reader.read(in);
    }
  }

  private StateFormat(Area.Codec<S> codec, NameCache names) {
    this.codec = codec;
    this.names = names;
  }

  public static StateFormat<Track> ofTargets() {
    return new StateFormat<>(new Pair<>(Track::write, Track::read), new NameCache());
  }

  public static StateFormat<Area<Reading>> ofAreas() {
    NameCache names = new NameCache();
    Area.Codec<Reading> readings = new Pair<>(Reading::write, in -> Reading.read(in, names));
    return new StateFormat<>(
        new Pair<>((area, out) -> area.write(out, readings), in -> Area.read(in, readings)), names);
  }

  public void write(ReorderBuffer<S> buffer, DataOutput out) throws IOException {
    out.writeByte(VERSION);
    codec.write(buffer.state(), out);
    buffer.write(out);
  }

  public ReorderBuffer<S> read(DataInput in) throws IOException {
    int version = in.readByte();
    if (version != VERSION) {
      throw new IOException(
          "The state has format "
              + version
              + ", from a later risktrack. This one reads format "
              + VERSION);
    }
    return ReorderBuffer.read(codec.read(in), in, names);
  }
}
