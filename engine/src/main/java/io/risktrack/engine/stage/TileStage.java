package io.risktrack.engine.stage;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.AssociationOptions;
import io.risktrack.association.Associator;
import io.risktrack.association.TileState;
import io.risktrack.association.Tiling;
import io.risktrack.association.TrackReport;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import java.util.List;

/** The second stage of association, which updates one tile's tracks. Threads may share it. */
public final class TileStage {
  private final Associator associator;
  private final Tiling tiling;

  /** A tile's answer, and a sentence for each limit that it reached. */
  public record Outcome(AssociationEnvelope.TileReports answer, List<String> warnings) {}

  /** The model must have an association section. */
  public TileStage(Model model) {
    AssociationOptions options = requireNonNull(model.association());
    this.associator = new Associator(options);
    this.tiling = Tiling.of(options);
  }

  public Tiling tiling() {
    return tiling;
  }

  public Outcome step(TileState<Reading> state, AssociationEnvelope.TileScans part) {
    Associator.Outcome<Reading> outcome = associator.step(state, part.times(), part.scans());
    List<TrackReport<Reading>> reports =
        outcome.reports().stream().filter(report -> tiling.concerns(part.tile(), report)).toList();
    return new Outcome(
        new AssociationEnvelope.TileReports(
            part.model(), part.key(), part.tile(), part.step(), reports),
        outcome.warnings());
  }
}
