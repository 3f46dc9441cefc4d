package io.risktrack.math;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * Writes and reads the stored form of a value. Whatever stores it also stores the form's version.
 */
public interface Codec<T> {
  void write(T value, DataOutput out) throws IOException;

  T read(DataInput in) throws IOException;

  /** The writing half of a codec. */
  interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  /** The reading half of a codec. */
  interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  static <T> Codec<T> of(Writer<T> writer, Reader<T> reader) {
    return new Codec<>() {
      @Override
      public void write(T value, DataOutput out) throws IOException {
        writer.write(value, out);
      }

      @Override
      public T read(DataInput in) throws IOException {
        return reader.read(in);
      }
    };
  }

  static <T> void writeAll(Collection<T> values, Writer<T> writer, DataOutput out)
      throws IOException {
    Binary.writeCount(values.size(), out);
    for (T value : values) {
      writer.write(value, out);
    }
  }

  /** Returns a list that the caller may change. */
  static <T> List<T> readAll(Reader<T> reader, DataInput in) throws IOException {
    int size = Binary.readSize(in);
    List<T> values = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      values.add(reader.read(in));
    }
    return values;
  }
}
