package io.risktrack.job.format;

import io.risktrack.formats.model.Setting;
import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which of the job's topics are written in Avro, and not in JSON.
 *
 * @param version of the Avro schemas
 * @param header whether each Avro record begins with its schema's fingerprint
 */
public record Formats(
    boolean measurements,
    boolean estimates,
    boolean smoothed,
    boolean alerts,
    boolean rejects,
    boolean sensors,
    int version,
    boolean header)
    implements Serializable {
  public static final Formats JSON = new Formats(false, false, false, false, false, false, 1, true);

  /** Every topic in Avro, with the first schemas and a header. */
  public static final Formats AVRO = new Formats(true, true, true, true, true, true, 1, true);

  /** Reads one word for all topics, or a word for each, and then how Avro is written. */
  public static Formats read(Setting format, Setting avro) {
    List<String> topics =
        List.of("measurements", "estimates", "smoothed", "alerts", "rejects", "sensors");
    if (format.isMap()) {
      format.allow(topics);
    }
    Predicate<String> isAvro =
        topic ->
            (format.isMap() ? format.get(topic) : format)
                .choice(List.of("json", "avro"))
                .equals("avro");
    avro.allow("version", "header")
        .require(
            !avro.isPresent() || topics.stream().anyMatch(isAvro),
            "has no effect, since every topic is in JSON. Add format: avro");
    return new Formats(
        isAvro.test("measurements"),
        isAvro.test("estimates"),
        isAvro.test("smoothed"),
        isAvro.test("alerts"),
        isAvro.test("rejects"),
        isAvro.test("sensors"),
        avro.get("version").count(1, 2, 1),
        avro.get("header").flag(true));
  }

  /** The schema of a topic's records that have no header, or null if the topic is in JSON. */
  public @Nullable AvroSchema bare(String topic) {
    AvroSchema first =
        switch (topic) {
          case "measurements" -> measurements ? AvroSchema.MEASUREMENT : null;
          case "estimates" -> estimates ? AvroSchema.ESTIMATE : null;
          case "smoothed" -> smoothed ? AvroSchema.ESTIMATE : null;
          case "alerts" -> alerts ? AvroSchema.ALERT : null;
          case "sensors" -> sensors ? AvroSchema.SENSOR : null;
          default -> rejects ? AvroSchema.REJECT : null;
        };
    return first == null ? null : first.in(version);
  }
}
