package io.risktrack.engine;

import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.text.Times;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;

/**
 * What has been learnt of one sensor's offsets, with the fields of a record on the sensors topic.
 *
 * @param offset by the name of the value, or {@code time} for the clock. The sensor reads the truth
 *     plus this.
 */
public record SensorRecord(
    String model,
    String sensor,
    Instant time,
    Map<String, Double> offset,
    Map<String, Double> sigma) {
  static SensorRecord of(SensorEstimate source) {
    return new SensorRecord(
        source.model(),
        source.sensor(),
        Times.instant(source.time()),
        Collections.unmodifiableMap(source.offset()),
        Collections.unmodifiableMap(source.sigma()));
  }
}
