package io.risktrack.job.config;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Setting;
import io.risktrack.job.format.AvroSchema;
import io.risktrack.job.format.Formats;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The job's topics.
 *
 * @param smoothed null if the job has no such output
 * @param sensors of learnt offsets; null likewise
 * @param assignments of what became of each detection; null likewise
 * @param partitions of each topic that the job creates; 0 if it must create none
 * @param bare by name, the schema of the records that have no header, in each topic that is in Avro
 */
public record Topics(
    List<String> measurements,
    String estimates,
    String alerts,
    String rejects,
    @Nullable String smoothed,
    @Nullable String sensors,
    @Nullable String assignments,
    int partitions,
    Map<String, AvroSchema> bare) {
  public static final String MEASUREMENTS = "measurements";
  public static final int PARTITIONS = 4;

  public List<String> all() {
    return Stream.concat(
            measurements.stream(),
            Stream.of(estimates, alerts, rejects, smoothed, sensors, assignments)
                .filter(Objects::nonNull))
        .toList();
  }

  /** The smoothed and sensors topics are there if a model needs them, or the file names them. */
  static Topics read(Setting topics, List<Model> models, Formats formats) {
    topics.allow(
        MEASUREMENTS,
        "estimates",
        "alerts",
        "rejects",
        "smoothed",
        "sensors",
        "assignments",
        "partitions",
        "create");
    Setting inputs = topics.get(MEASUREMENTS);
    List<String> measurements =
        inputs.isPresent()
            ? inputs.oneOrMore().stream().map(topic -> name(topic, "")).toList()
            : List.of(MEASUREMENTS);
    Map<String, AvroSchema> bare = new HashMap<>();
    for (String kind :
        List.of("smoothed", "sensors", "assignments", "estimates", "alerts", "rejects")) {
      bare.compute(name(topics.get(kind), kind), (name, old) -> formats.bare(kind));
    }
    measurements.forEach(topic -> bare.compute(topic, (name, old) -> formats.bare(MEASUREMENTS)));
    Topics read =
        new Topics(
            measurements,
            name(topics.get("estimates"), "estimates"),
            name(topics.get("alerts"), "alerts"),
            name(topics.get("rejects"), "rejects"),
            optional(topics, "smoothed", models.stream().anyMatch(model -> model.lag() > 0)),
            optional(topics, "sensors", models.stream().anyMatch(Model::calibrates)),
            optional(topics, "assignments", false),
            topics.get("create").flag(true)
                ? topics.get("partitions").count(1, 10_000, PARTITIONS)
                : 0,
            Map.copyOf(bare));
    topics.require(
        Set.copyOf(read.all()).size() == read.all().size(),
        "names one topic twice. Each needs its own");
    return read;
  }

  private static @Nullable String optional(Setting topics, String kind, boolean needed) {
    return needed || topics.get(kind).isPresent() ? name(topics.get(kind), kind) : null;
  }

  private static String name(Setting topic, String usual) {
    String name = topic.isPresent() ? topic.text() : usual;
    topic.require(
        name.matches("[A-Za-z0-9._-]{1,249}"),
        "is not a topic's name, which has only letters, digits, '.', '_' and '-'");
    return name;
  }
}
