package io.risktrack.job.format;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/** Avro's encoder over one record at a time. */
final class AvroOutput {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
  private final BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);

  private final boolean header;

  AvroOutput(boolean header) {
    this.header = header;
  }

  /** Writes what is behind a record's header. */
  interface Body {
    void write(BinaryEncoder encoder) throws IOException;
  }

  byte[] write(AvroSchema schema, Body body) {
    try {
      bytes.reset();
      encoder.writeFixed(schema.header(), 0, header ? AvroSchema.HEADER : 0);
      body.write(encoder);
      encoder.flush();
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Chooses the branch of a union of null and another type. Returns its argument. */
  boolean present(boolean present) throws IOException {
    encoder.writeIndex(present ? 1 : 0);
    return present;
  }

  void optional(@Nullable String text) throws IOException {
    if (present(text != null)) {
      encoder.writeString(text);
    }
  }

  /** A number that is not finite is absent. */
  void optional(double number) throws IOException {
    if (present(Double.isFinite(number))) {
      encoder.writeDouble(number);
    }
  }

  void numbers(Map<String, Double> map) throws IOException {
    startItems(map.size());
    for (Map.Entry<String, Double> entry : map.entrySet()) {
      encoder.startItem();
      encoder.writeString(entry.getKey());
      encoder.writeDouble(entry.getValue());
    }
    encoder.writeMapEnd();
  }

  /**
   * Starts an array or a map with so many items. The binary encoding has the same bytes for both.
   */
  void startItems(int count) throws IOException {
    encoder.writeArrayStart();
    encoder.setItemCount(count);
  }
}
