package io.risktrack.formats.routing;

import io.risktrack.formats.record.Reject;

/** A model cannot use a row. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final Reject.Reason reason;

  Refusal(Reject.Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }
}
