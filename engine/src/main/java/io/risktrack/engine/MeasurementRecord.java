package io.risktrack.engine;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A measurement that the caller gives to {@link Replay#of}, or to the Flink library.
 *
 * @param time which is rounded to a whole microsecond
 * @param target null for a raw detection, which association assigns to a track
 * @param sensor the name of one of the model's sensors; null if the model has only one
 * @param area of a raw detection; null for its sensor's area
 * @param values by the names of a record's fields, such as {@code x}, {@code lat}, {@code bearing}
 *     or {@code sensor_x}, in metres and degrees. An {@code end} or {@code empty} is 1 for true.
 * @param attributes text that a model may list, such as a {@code name}
 */
public record MeasurementRecord(
    Instant time,
    @Nullable String target,
    @Nullable String sensor,
    @Nullable String area,
    Map<String, Double> values,
    Map<String, String> attributes) {
  public MeasurementRecord {
    requireNonNull(time, "time");
    values = Map.copyOf(values);
    attributes = Map.copyOf(attributes);
  }

  /** A measurement with no attributes. */
  public MeasurementRecord(
      Instant time,
      @Nullable String target,
      @Nullable String sensor,
      @Nullable String area,
      Map<String, Double> values) {
    this(time, target, sensor, area, values, Map.of());
  }

  /** A measurement of a known target. */
  public static MeasurementRecord labelled(
      Instant time, String target, String sensor, Map<String, Double> values) {
    return new MeasurementRecord(time, target, sensor, null, values);
  }

  /** A raw detection. */
  public static MeasurementRecord detection(
      Instant time, String sensor, Map<String, Double> values) {
    return new MeasurementRecord(time, null, sensor, null, values);
  }
}
