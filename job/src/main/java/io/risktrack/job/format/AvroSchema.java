package io.risktrack.job.format;

import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.text.Malformed;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** The published schemas. A record names its own by the fingerprint in its first ten bytes. */
public enum AvroSchema {
  MEASUREMENT,
  ESTIMATE,
  ALERT,
  REJECT,
  SENSOR,
  ASSIGNMENT,
  MEASUREMENT_V2,
  ESTIMATE_V2,
  ALERT_V2;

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
        AvroSchema.class.getResourceAsStream(JsonText.spelling(this).replace('_', '-') + ".avsc")) {
      return new Schema.Parser().parse(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The schema of the same records in a version. Not every one has changed. */
  AvroSchema in(int version) {
    return version < 2
        ? this
        : switch (this) {
          case MEASUREMENT -> MEASUREMENT_V2;
          case ESTIMATE -> ESTIMATE_V2;
          case ALERT -> ALERT_V2;
          default -> this;
        };
  }

  Schema schema() {
    return schema;
  }

  byte[] header() {
    return header;
  }

  /** The schema that a record's header names. Throws {@link Malformed} if it is none of these. */
  static AvroSchema of(byte[] record) {
    for (AvroSchema known : values()) {
      if (record.length >= HEADER && Arrays.equals(record, 0, HEADER, known.header, 0, HEADER)) {
        return known;
      }
    }
    throw new Malformed("the Avro record's fingerprint is not that of any published schema");
  }
}
