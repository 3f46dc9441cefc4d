package io.risktrack.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** A record for an output topic, keyed by its target. */
public record Message(byte[] key, byte[] json) {
  public static Message of(@Nullable String target, byte[] json) {
    return new Message(target == null ? new byte[0] : target.getBytes(UTF_8), json);
  }
}
