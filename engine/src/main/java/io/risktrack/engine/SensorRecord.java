package io.risktrack.engine;

import java.time.Instant;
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
    Map<String, Double> sigma) {}
