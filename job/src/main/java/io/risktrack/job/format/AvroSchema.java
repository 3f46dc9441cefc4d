package io.risktrack.job.format;

import io.risktrack.formats.output.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The published schemas. A record names its own by the fingerprint in its first ten bytes. */
enum AvroSchema {
  MEASUREMENT,
  ESTIMATE,
  ALERT,
  REJECT;

  static final int HEADER = 10;

  @SuppressWarnings("ImmutableEnumChecker") // Neither is ever changed.
  private final Schema schema = load();

  @SuppressWarnings("ImmutableEnumChecker")
  private final byte[] header =
      ByteBuffer.allocate(HEADER)
          .order(ByteOrder.LITTLE_ENDIAN)
          .put((byte) 0xC3)
          .put((byte) 1)
          .putLong(SchemaNormalization.parsingFingerprint64(schema))
          .array();

  private Schema load() {
    try (InputStream text =
        AvroSchema.class.getResourceAsStream(JsonText.spelling(this) + ".avsc")) {
      return new Schema.Parser().parse(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Schema schema() {
    return schema;
  }

  byte[] header() {
    return header;
  }

  /** Whether a record begins with this schema's header. */
  boolean describes(byte[] record) {
    return record.length >= HEADER && Arrays.equals(record, 0, HEADER, header, 0, HEADER);
  }
}
