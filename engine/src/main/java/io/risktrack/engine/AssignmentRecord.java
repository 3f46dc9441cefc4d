package io.risktrack.engine;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What became of one detection, with the fields of a record on the assignments topic.
 *
 * @param target its label, if the model fuses labels
 * @param values what was measured, and from where, in the model's frame
 * @param track the one that it joined, or null for clutter
 */
public record AssignmentRecord(
    String model,
    String sensor,
    Instant time,
    @Nullable String target,
    Map<String, Double> values,
    @Nullable String track) {}
