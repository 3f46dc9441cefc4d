package io.risktrack.engine;

import org.jspecify.annotations.Nullable;

/**
 * A record that was not used.
 *
 * @param reason as the rejects topic spells it, such as {@code malformed} or {@code too-far}
 * @param model the model that refused it, or null if it reached none
 * @param target null if the record has none, or could not be read
 * @param source where the record was, such as {@code log.csv:17}
 * @param record the record's text
 */
public record RejectRecord(
    String reason,
    String message,
    @Nullable String model,
    @Nullable String target,
    String source,
    String record) {}
