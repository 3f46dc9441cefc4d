package io.risktrack.formats.output;

import java.util.Map;

/**
 * What has been learnt of one sensor's offsets. It reads the truth plus these.
 *
 * @param time in microseconds
 * @param offset by the name of the value, or {@code time} for its clock
 */
public record SensorEstimate(
    String model,
    String sensor,
    long time,
    Map<String, Double> offset,
    Map<String, Double> sigma) {}
