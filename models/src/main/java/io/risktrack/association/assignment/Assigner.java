package io.risktrack.association.assignment;

import io.risktrack.association.coverage.Leftover;
import io.risktrack.association.gating.GatedScan;
import io.risktrack.association.state.TileStep;
import java.util.List;

/**
 * The role that shares a scan's detections among its tracks, and updates their states and scores.
 */
public interface Assigner<T> {
  /** Returns what is left of each detection. */
  List<Leftover<T>> assign(TileStep<T> step, GatedScan<T> scan);
}
