package io.risktrack.job.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.text.Malformed;
import io.risktrack.formats.text.Times;
import java.io.IOException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Iterator;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Turns any of the job's records from JSON into Avro and back, by its schema. A list of named
 * values is an object in JSON. Use one for each thread.
 */
public final class AvroJson {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final AvroInput in = new AvroInput();
  private final AvroOutput out;
  private final JsonText json = new JsonText();

  public AvroJson() {
    this(true);
  }

  AvroJson(boolean header) {
    this.out = new AvroOutput(header);
  }

  /** Whether a record begins as a JSON object does. */
  public static boolean isJson(byte[] record) {
    int first = 0;
    while (first < record.length && Character.isWhitespace(record[first])) {
      first++;
    }
    return first < record.length && record[first] == '{';
  }

  /** Whether a record has the marker of the single-object encoding, with which no JSON begins. */
  public static boolean isAvro(byte[] record) {
    return record.length > 1 && record[0] == (byte) 0xC3 && record[1] == 1;
  }

  /** An Avro record as JSON, or in hexadecimal if it cannot be read. Any other stays as it is. */
  public byte[] readable(byte[] record) {
    return readable(record, null);
  }

  /** The same, where a record with no header may have a schema. */
  public byte[] readable(byte[] record, @Nullable AvroSchema bare) {
    AvroSchema assumed = record.length > 0 && record[0] == '{' ? null : bare;
    try {
      AvroSchema schema = isAvro(record) ? AvroSchema.of(record) : assumed;
      return schema == null
          ? record
          : in.read(
              record,
              decoder -> {
                json.start();
                readFields(schema.schema(), decoder);
                return json.finish();
              });
    } catch (Malformed e) {
      boolean text = new String(record, UTF_8).chars().noneMatch(c -> c < '\t' || c == 0xFFFD);
      return text ? record : HexFormat.of().formatHex(record).getBytes(UTF_8);
    }
  }

  private void readFields(Schema record, BinaryDecoder decoder) throws IOException {
    for (Schema.Field field : record.getFields()) {
      Schema type = field.schema();
      if (type.getType() == Schema.Type.MAP) {
        readEntries(type.getValueType(), decoder);
      } else if (type.getType() == Schema.Type.BOOLEAN) {
        boolean value = decoder.readBoolean();
        if (value || !field.hasDefaultValue()) {
          json.key(field.name()).truth(value);
        }
      } else if (!type.isUnion() || in.isPresent()) {
        json.key(field.name());
        read(type.isUnion() ? type.getTypes().get(1) : type, decoder);
      }
    }
  }

  private void read(Schema type, BinaryDecoder decoder) throws IOException {
    switch (type.getType()) {
      case STRING -> json.text(in.text());
      case DOUBLE -> number(decoder.readDouble());
      case LONG -> {
        long value = decoder.readLong();
        if (type.getLogicalType() == null) {
          json.count(value);
        } else {
          json.text(Times.format(value));
        }
      }
      case RECORD -> {
        json.open('{');
        readFields(type, decoder);
        json.close('}');
      }
      case MAP -> {
        json.open('{');
        readEntries(type.getValueType(), decoder);
        json.close('}');
      }
      default -> readArray(type.getElementType(), decoder);
    }
  }

  private void readArray(Schema item, BinaryDecoder decoder) throws IOException {
    if (item.getName().equals("NamedValue")) {
      json.open('{');
      readEntries(item.getField("value").schema(), decoder);
      json.close('}');
      return;
    }
    json.open('[');
    for (long block = decoder.readArrayStart(); block > 0; block = decoder.arrayNext()) {
      for (long i = 0; i < block; i++) {
        read(item, decoder);
      }
    }
    json.close(']');
  }

  /** A map of numbers has the same bytes as a list of named values. */
  private void readEntries(Schema value, BinaryDecoder decoder) throws IOException {
    for (long block = decoder.readMapStart(); block > 0; block = decoder.mapNext()) {
      for (long i = 0; i < block; i++) {
        json.key(in.text());
        read(value, decoder);
      }
    }
  }

  private void number(double value) {
    if (Double.isFinite(value)) {
      json.number(value);
    } else {
      json.nothing();
    }
  }

  /** The JSON must be what {@link RecordWriter} makes of an output record. */
  byte[] toAvro(AvroSchema schema, byte[] record) {
    return out.write(schema, encoder -> write(schema.schema(), MAPPER.readTree(record), encoder));
  }

  private void write(Schema type, JsonNode value, BinaryEncoder encoder) throws IOException {
    switch (type.getType()) {
      case STRING -> encoder.writeString(value.asText());
      case BOOLEAN -> encoder.writeBoolean(value.asBoolean());
      case DOUBLE -> encoder.writeDouble(value.asDouble());
      case LONG ->
          encoder.writeLong(
              type.getLogicalType() == null
                  ? value.asLong()
                  : Times.of(Instant.parse(value.asText())));
      case UNION -> {
        if (out.present(!value.isMissingNode())) {
          write(type.getTypes().get(1), value, encoder);
        }
      }
      case RECORD -> {
        for (Schema.Field field : type.getFields()) {
          write(field.schema(), value.path(field.name()), encoder);
        }
      }
      default -> {
        out.startItems(value.size());
        Iterator<String> names = value.fieldNames();
        for (JsonNode item : value) {
          encoder.startItem();
          if (value.isObject()) {
            encoder.writeString(names.next());
            write(
                type.getType() == Schema.Type.MAP
                    ? type.getValueType()
                    : type.getElementType().getField("value").schema(),
                item,
                encoder);
          } else {
            write(type.getElementType(), item, encoder);
          }
        }
        encoder.writeArrayEnd();
      }
    }
  }
}
