package io.risktrack.math;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** The stored form of collections. Whatever stores a value also stores the version of its form. */
public final class Codec {
  private Codec() {}

  /** Writes one value. */
  public interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  /** Reads one value. */
  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  public static <T> void writeAll(Collection<T> values, Writer<T> writer, DataOutput out)
      throws IOException {
    Binary.writeCount(values.size(), out);
    for (T value : values) {
      writer.write(value, out);
    }
  }

  /** Returns a list that the caller may change. */
  public static <T> List<T> readAll(Reader<T> reader, DataInput in) throws IOException {
    List<T> values = new ArrayList<>();
    for (int left = Binary.readSize(in); left > 0; left--) {
      values.add(reader.read(in));
    }
    return values;
  }

  public static <K, V> void writeMap(Map<K, V> map, Writer<K> key, Writer<V> value, DataOutput out)
      throws IOException {
    Binary.writeCount(map.size(), out);
    for (Map.Entry<K, V> entry : map.entrySet()) {
      key.write(entry.getKey(), out);
      value.write(entry.getValue(), out);
    }
  }

  public static <K, V> void readMap(Map<K, V> into, Reader<K> key, Reader<V> value, DataInput in)
      throws IOException {
    for (int left = Binary.readSize(in); left > 0; left--) {
      into.put(key.read(in), value.read(in));
    }
  }
}
