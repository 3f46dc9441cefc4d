package io.risktrack.engine.stage;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.Associator;
import io.risktrack.association.state.TileState;
import io.risktrack.association.state.TrackReport;
import io.risktrack.association.tile.Tiling;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import java.util.List;

/** The second stage of association, which updates one tile's tracks. Use one for each thread. */
public final class TileStage {
  private final Associator<Reading> associator;
  private final Tiling tiling;

  /** A tile's answer, and a sentence for each limit that it reached. */
  public record Outcome(AssociationEnvelope.TileReports answer, List<String> warnings) {}

  /** The model must have an association section. */
  public TileStage(Model model) {
    this(model, Tiling.of(requireNonNull(model.association())));
  }

  /** The same, with the model's tiling already worked out. */
  public TileStage(Model model, Tiling tiling) {
    this.associator = Associator.of(requireNonNull(model.association()));
    this.tiling = tiling;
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
            part.model(),
            part.key(),
            part.tile(),
            part.step(),
            reports,
            outcome.jammed(),
            outcome.offsets(),
            state.settled),
        outcome.warnings());
  }
}
