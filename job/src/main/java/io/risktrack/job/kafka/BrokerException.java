package io.risktrack.job.kafka;

import io.risktrack.job.config.Broker;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;

/** Kafka cannot be used. The message is one line, with no secret in it. */
public final class BrokerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BrokerException(String message) {
    super(message);
  }

  /** Says what a client's failure means. The cause is left off, since it may quote a secret. */
  public static BrokerException of(Broker broker, Throwable failure) {
    Throwable root = failure;
    String meaning = null;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      if (cause instanceof SslAuthenticationException) {
        meaning = "failed the TLS handshake. Check the ssl.* properties under \"kafka\"";
      } else if (cause instanceof AuthenticationException) {
        meaning = "refused the credentials. Check the sasl.* properties under \"kafka\"";
      } else if (cause instanceof AuthorizationException) {
        meaning = "does not allow this user what is needed";
      } else if (cause instanceof org.apache.kafka.common.errors.TimeoutException) {
        return new BrokerException(
            "No Kafka broker answers at "
                + broker
                + ". Check that it is running, the address, and security.protocol");
      }
    }
    String detail = broker.redact(String.valueOf(root.getMessage())).replaceAll("\\s+", " ");
    return new BrokerException(
        "Kafka at %s %s (%s)"
            .formatted(broker, meaning == null ? "cannot be used" : meaning, detail));
  }
}
