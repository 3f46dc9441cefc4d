package io.risktrack.cli.console;

/** A command could not do its work, through no fault of its input. The message says why. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public Failure(String message) {
    super(message);
  }
}
