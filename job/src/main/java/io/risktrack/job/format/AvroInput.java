package io.risktrack.job.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.risktrack.formats.text.Malformed;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Avro's decoder over one record at a time. It trusts no length that the record gives. */
final class AvroInput {
  private BinaryDecoder decoder = DecoderFactory.get().binaryDecoder(new byte[0], null);
  private int length;

  /** Reads what is behind any header. */
  interface Body<T> {
    T read(BinaryDecoder decoder) throws IOException;
  }

  /** Throws {@link Malformed} unless the body takes just the record's bytes. */
  <T> T read(byte[] record, Body<T> body) {
    int start = AvroJson.isAvro(record) ? AvroSchema.HEADER : 0;
    length = record.length - start;
    decoder = DecoderFactory.get().binaryDecoder(record, start, length, decoder);
    try {
      T value = body.read(decoder);
      if (!decoder.isEnd()) {
        throw new Malformed("there is more after the record's Avro object");
      }
      return value;
    } catch (IOException | AvroRuntimeException | UnsupportedOperationException e) {
      throw new Malformed("the Avro record is cut short or damaged");
    }
  }

  /** Whether a union of null and another type has the other. */
  boolean isPresent() throws IOException {
    int branch = decoder.readIndex();
    if (branch != 0 && branch != 1) {
      throw new IOException("no such branch");
    }
    return branch == 1;
  }

  String text() throws IOException {
    long size = decoder.readLong();
    if (size < 0 || size > length) {
      throw new EOFException();
    }
    byte[] bytes = new byte[(int) size];
    decoder.readFixed(bytes);
    String text = new String(bytes, UTF_8);
    if (text.indexOf(0xFFFD) >= 0 && !Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw new Malformed("a name in the Avro record is not text in UTF-8");
    }
    return text;
  }
}
