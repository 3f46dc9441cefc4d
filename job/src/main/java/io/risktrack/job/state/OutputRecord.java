package io.risktrack.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** A record for an output topic, keyed by its target. */
public record OutputRecord(byte[] key, byte[] value) {
  public static OutputRecord of(@Nullable String target, byte[] value) {
    return new OutputRecord(target == null ? new byte[0] : target.getBytes(UTF_8), value);
  }
}
