package io.risktrack.job.format;

import io.risktrack.formats.model.Setting;
import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;

/** Which of the job's topics are written in Avro, and not in JSON. */
public record Formats(
    boolean measurements, boolean estimates, boolean smoothed, boolean alerts, boolean rejects)
    implements Serializable {
  public static final Formats JSON = new Formats(false, false, false, false, false);

  /** Reads one word for all topics, or a word for each. */
  public static Formats read(Setting format) {
    if (format.isMap()) {
      format.allow("measurements", "estimates", "smoothed", "alerts", "rejects");
    }
    Predicate<String> isAvro =
        topic ->
            (format.isMap() ? format.get(topic) : format)
                .choice(List.of("json", "avro"))
                .equals("avro");
    return new Formats(
        isAvro.test("measurements"),
        isAvro.test("estimates"),
        isAvro.test("smoothed"),
        isAvro.test("alerts"),
        isAvro.test("rejects"));
  }
}
