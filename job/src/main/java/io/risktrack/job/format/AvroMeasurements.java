package io.risktrack.job.format;

import io.risktrack.formats.output.PassedTexts;
import io.risktrack.formats.record.Attributes;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Recent;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.jspecify.annotations.Nullable;

/** Reads and writes measurements in Avro. Use one for each thread. */
public final class AvroMeasurements {
  private final AvroInput in = new AvroInput();
  private final PassedTexts passed = new PassedTexts();
  private final Map<String, String> keys = new Recent<>(10_000);
  private final AvroOutput out;
  private final AvroSchema configured;

  public AvroMeasurements(Formats formats) {
    out = new AvroOutput(formats.header());
    configured = AvroSchema.MEASUREMENT.in(formats.version());
  }

  /**
   * Takes any version with a header, and the configured one without. Throws {@link Malformed} if
   * the bytes are not one measurement.
   */
  public Row read(byte[] record) {
    boolean named = AvroJson.isAvro(record);
    AvroSchema schema = named ? AvroSchema.of(record) : configured;
    if (schema != AvroSchema.MEASUREMENT && schema != AvroSchema.MEASUREMENT_V2) {
      throw new Malformed("the Avro record's fingerprint is not that of a measurement");
    }
    try {
      return in.read(
          record,
          decoder ->
              schema == AvroSchema.MEASUREMENT_V2 ? extended(row(decoder), decoder) : row(decoder));
    } catch (Malformed e) {
      throw named
          ? e
          : new Malformed(
              "the record is not in Avro's single-object encoding, which begins with the bytes C3"
                  + " 01, and as a measurement of the configured version with no header, "
                  + e.why());
    }
  }

  private Row row(BinaryDecoder decoder) throws IOException {
    Row row =
        new Row()
            .time(Times.checked(decoder.readLong()))
            .target(name())
            .sensor(name())
            .area(name())
            .label(name());
    for (long block = decoder.readMapStart(); block > 0; block = decoder.mapNext()) {
      for (long i = 0; i < block; i++) {
        String key = in.text();
        double value = decoder.readDouble();
        if (Double.isInfinite(value)) {
          throw new Malformed(Malformed.quote(key) + " is not a finite number");
        }
        row.put(key, value);
      }
    }
    return row.reference(name()).end(decoder.readBoolean());
  }

  /** Reads what version 2 adds. */
  private Row extended(Row row, BinaryDecoder decoder) throws IOException {
    if (decoder.readBoolean()) {
      row.set(Row.EMPTY, 1);
    }
    for (long block = decoder.readMapStart(); block > 0; block = decoder.mapNext()) {
      for (long i = 0; i < block; i++) {
        row.text(keys.computeIfAbsent(in.text(), Attributes::key), in.text().strip());
      }
    }
    return row;
  }

  private @Nullable String name() throws IOException {
    return in.isPresent() ? in.text().strip() : null;
  }

  public byte[] write(Row row) {
    Map<String, Double> values = row.values();
    row.emptyPlaces().forEach(place -> values.put(place, Double.NaN));
    // Version 1 has no field for an empty scan, and keeps it among the values.
    boolean flagged = configured == AvroSchema.MEASUREMENT_V2;
    boolean empty = flagged && values.remove(Row.EMPTY, 1.0);
    Map<String, String> texts = flagged ? passed.all(row) : Map.of();
    return out.write(
        configured,
        encoder -> {
          encoder.writeLong(row.time());
          out.optional(row.target());
          out.optional(row.sensor());
          out.optional(row.area());
          out.optional(row.label());
          out.numbers(values);
          out.optional(row.reference());
          encoder.writeBoolean(row.isEnd());
          if (flagged) {
            encoder.writeBoolean(empty);
            out.startItems(texts.size());
            for (Map.Entry<String, String> text : texts.entrySet()) {
              encoder.startItem();
              encoder.writeString(text.getKey());
              encoder.writeString(text.getValue());
            }
            encoder.writeMapEnd();
          }
        });
  }
}
