package io.risktrack.math;

/** A computation has no usable result. The track that it belongs to starts again. */
public final class NumericalFailure extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  public NumericalFailure(String cause) {
    super(cause);
  }
}
