package io.risktrack.job.format;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.jspecify.annotations.Nullable;

/** Reads and writes measurements in Avro. Use one for each thread. */
public final class AvroMeasurements {
  private final AvroInput in = new AvroInput();
  private final AvroOutput out = new AvroOutput();

  /** Throws {@link Malformed} if the bytes are not one measurement. */
  public Row read(byte[] record) {
    if (!AvroJson.isAvro(record)) {
      throw new Malformed(
          "the record is not in Avro's single-object encoding, which begins with the bytes C3 01");
    } else if (!AvroSchema.MEASUREMENT.describes(record)) {
      throw new Malformed(
          "the Avro record's fingerprint is not that of measurement.avsc. Write it with that"
              + " schema");
    }
    return in.read(record, this::row);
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

  private @Nullable String name() throws IOException {
    return in.isPresent() ? in.text().strip() : null;
  }

  public byte[] write(Row row) {
    Map<String, Double> values = row.values();
    row.emptyPlaces().forEach(place -> values.put(place, Double.NaN));
    return out.write(
        AvroSchema.MEASUREMENT,
        encoder -> {
          encoder.writeLong(row.time());
          out.optional(row.target());
          out.optional(row.sensor());
          out.optional(row.area());
          out.optional(row.label());
          out.startItems(values.size());
          for (Map.Entry<String, Double> value : values.entrySet()) {
            encoder.startItem();
            encoder.writeString(value.getKey());
            encoder.writeDouble(value.getValue());
          }
          encoder.writeMapEnd();
          out.optional(row.reference());
          encoder.writeBoolean(row.isEnd());
        });
  }
}
