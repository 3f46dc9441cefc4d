package io.risktrack.association.existence;

/** The role that confirms and ends tracks, during one step. */
public interface Existence {
  /** Visits every track of the tile, before the scans and at most once a second. */
  void sweep();

  /** Judges the tracks that the step has touched, and reports the confirmed ones. */
  void judge();
}
