package io.risktrack.job.format;

import io.risktrack.formats.model.Setting;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which of the job's topics are written in Avro, and not in JSON.
 *
 * @param inAvro the kinds of topic, such as estimates
 * @param version of the Avro schemas
 * @param header whether each Avro record begins with its schema's fingerprint
 */
public record Formats(Set<String> inAvro, int version, boolean header) implements Serializable {
  public static final String MEASUREMENTS = "measurements";
  public static final String ESTIMATES = "estimates";
  public static final String SMOOTHED = "smoothed";
  public static final String ALERTS = "alerts";
  public static final String REJECTS = "rejects";
  public static final String SENSORS = "sensors";
  public static final String ASSIGNMENTS = "assignments";

  public static final List<String> TOPICS =
      List.of(MEASUREMENTS, ESTIMATES, SMOOTHED, ALERTS, REJECTS, SENSORS, ASSIGNMENTS);

  public static final Formats JSON = new Formats(Set.of(), 1, true);

  /** Every topic in Avro, with the first schemas and a header. */
  public static final Formats AVRO = new Formats(Set.copyOf(TOPICS), 1, true);

  /** Reads one word for all topics, or a word for each, and then how Avro is written. */
  public static Formats read(Setting format, Setting avro) {
    if (format.isMap()) {
      format.allow(TOPICS);
    }
    Set<String> inAvro =
        TOPICS.stream()
            .filter(
                topic ->
                    (format.isMap() ? format.get(topic) : format)
                        .choice(List.of("json", "avro"))
                        .equals("avro"))
            .collect(Collectors.toUnmodifiableSet());
    avro.allow("version", "header")
        .require(
            !avro.isPresent() || !inAvro.isEmpty(),
            "has no effect, since every topic is in JSON. Add format: avro");
    return new Formats(inAvro, avro.get("version").count(1, 2, 1), avro.get("header").flag(true));
  }

  public boolean isAvro(String topic) {
    return inAvro.contains(topic);
  }

  /** The schema in which a topic is written, or null if that is in JSON. */
  public @Nullable AvroSchema bare(String topic) {
    AvroSchema first =
        switch (topic) {
          case MEASUREMENTS -> AvroSchema.MEASUREMENT;
          case ESTIMATES, SMOOTHED -> AvroSchema.ESTIMATE;
          case ALERTS -> AvroSchema.ALERT;
          case SENSORS -> AvroSchema.SENSOR;
          case ASSIGNMENTS -> AvroSchema.ASSIGNMENT;
          default -> AvroSchema.REJECT;
        };
    return isAvro(topic) ? first.in(version) : null;
  }
}
