package io.risktrack.job.state;

import io.risktrack.association.Area;
import io.risktrack.formats.record.Names;
import io.risktrack.formats.record.Reading;
import io.risktrack.job.lane.Lane;
import io.risktrack.track.Track;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a lane. Flink holds each lane as these bytes, on the heap too: one array is
 * far cheaper to collect, to copy and to checkpoint than the dozen objects that it stands for.
 *
 * <p>The first byte is the format's version. Old and new values can therefore lie side by side, and
 * a migration needs no pass over the state. Use one instance for each thread.
 */
public final class LaneFormat<S> {
  private static final int VERSION = 1;

  private final Area.Codec<S> codec;
  private final Names names;
  private final DataOutputSerializer out = new DataOutputSerializer(1024);
  private final DataInputDeserializer in = new DataInputDeserializer();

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

  private LaneFormat(Area.Codec<S> codec, Names names) {
    this.codec = codec;
    this.names = names;
  }

  public static LaneFormat<Track> ofTargets() {
    return new LaneFormat<>(new Pair<>(Track::write, Track::read), new Names());
  }

  public static LaneFormat<Area<Reading>> ofAreas() {
    Names names = new Names();
    Area.Codec<Reading> readings = new Pair<>(Reading::write, in -> Reading.read(in, names));
    return new LaneFormat<>(
        new Pair<>((area, out) -> area.write(out, readings), in -> Area.read(in, readings)), names);
  }

  /** Returns the bytes in the given array if it has just the right length, else in a new one. */
  public byte[] write(Lane<S> lane, byte @Nullable [] reusable) throws IOException {
    out.clear();
    out.writeByte(VERSION);
    codec.write(lane.state(), out);
    lane.write(out);
    byte[] bytes =
        reusable != null && reusable.length == out.length() ? reusable : new byte[out.length()];
    System.arraycopy(out.getSharedBuffer(), 0, bytes, 0, bytes.length);
    return bytes;
  }

  public Lane<S> read(byte[] bytes) throws IOException {
    in.setBuffer(bytes);
    int version = in.readByte();
    if (version != VERSION) {
      throw new IOException(
          "The state has format "
              + version
              + ", from a later risktrack. This one reads format "
              + VERSION);
    }
    return Lane.read(codec.read(in), in, names);
  }
}
