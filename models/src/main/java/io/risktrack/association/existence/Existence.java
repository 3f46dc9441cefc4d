package io.risktrack.association.existence;

import io.risktrack.association.state.TileStep;

/** The role that confirms and ends tracks. */
public interface Existence<T> {
  /** Visits every track of a tile, before a step's scans and at most once a second. */
  void sweep(TileStep<T> step);

  /** Judges the tracks that a step has touched, and reports the confirmed ones. */
  void judge(TileStep<T> step);
}
