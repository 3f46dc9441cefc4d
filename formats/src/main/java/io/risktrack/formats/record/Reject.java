package io.risktrack.formats.record;

import org.jspecify.annotations.Nullable;

/**
 * A record that was not used.
 *
 * @param model the model that refused it, or null if it reached none
 * @param target null if the record has none, or could not be read
 */
public record Reject(
    Reason reason,
    String message,
    @Nullable String model,
    @Nullable String target,
    SourceRecord source) {
  /** Why. */
  public enum Reason {
    MALFORMED,
    TOO_LARGE,
    FUTURE,
    UNKNOWN_SENSOR,
    NO_TARGET,
    NO_ORIGIN,
    NO_PLACE,
    TOO_FAR,
    LATE,
    DUPLICATE,
    NO_TRACK,
    OUTLIER,
    LOST
  }

  /** A reject of something that never became a measurement. */
  public static Reject unread(Reason reason, String message, SourceRecord source) {
    return new Reject(reason, message, null, null, source);
  }

  public static Reject tooLarge(SourceRecord source) {
    return unread(Reason.TOO_LARGE, "the record is longer than 1 MiB", source);
  }
}
