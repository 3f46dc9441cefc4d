package io.risktrack.formats.text;

/** A record is sound, but of a kind that holds no measurement. */
public final class NoMeasurement extends Malformed {
  private static final long serialVersionUID = 1L;

  /** The kind is what a count of such records is called, as in "ASTERIX category 065". */
  public NoMeasurement(String kind) {
    super(kind);
  }
}
