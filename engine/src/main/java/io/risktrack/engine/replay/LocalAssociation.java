package io.risktrack.engine.replay;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.state.TileState;
import io.risktrack.association.tile.Tile;
import io.risktrack.association.tile.Tiling;
import io.risktrack.engine.stage.AreaStage;
import io.risktrack.engine.stage.AreaState;
import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.JoinStage;
import io.risktrack.engine.stage.JoinState;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.TileStage;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import io.risktrack.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the three stages of association in this process. It takes detections that are sorted by
 * model, area and time. It gathers some steps at a time, and works on their tiles on all cores.
 */
public final class LocalAssociation implements SortedConsumer {
  /** The tiles start work once this many detections are gathered. */
  private static final int BATCH = 20_000;

  private final Function<String, Model> models;
  private final StageOutput out;
  private final StageRunner<AreaState> areas;
  private @Nullable OpenArea open;

  /** The function finds a model by its name. */
  public LocalAssociation(Function<String, Model> models, StageOutput out) {
    this.models = models;
    this.out = out;
    this.areas =
        new StageRunner<>(
            name -> new AreaStage(models.apply(name), true),
            Track.NEVER,
            new StageOutput() {
              @Override
              public void reject(Reject reject) {
                out.reject(reject);
              }

              @Override
              public void used(Model model, Instrument instrument, double ratio) {
                out.used(model, instrument, ratio);
              }

              @Override
              public void forward(Envelope envelope) {
                gather(envelope);
              }
            });
  }

  @Override
  public void accept(Envelope detection) {
    areas.accept(detection);
  }

  @Override
  public void finish() {
    areas.finish();
    if (open != null) {
      open.finish();
    }
  }

  private void gather(Envelope envelope) {
    OpenArea area = open;
    if (area == null
        || !area.model.name().equals(envelope.model())
        || !area.name.equals(envelope.key())) {
      if (area != null) {
        area.finish();
      }
      area = new OpenArea(models.apply(envelope.model()), envelope.key());
      open = area;
    }
    area.add(envelope);
  }

  /** One tile's state, and the work that waits for it. */
  private static final class TileWork {
    private final List<AssociationEnvelope.ToTile> waiting = new ArrayList<>();
    private final TileStage stage;
    private @Nullable TileState<Reading> state;

    TileWork(TileStage stage) {
      this.stage = stage;
    }

    List<TileStage.Outcome> run() {
      List<TileStage.Outcome> outcomes = new ArrayList<>();
      for (AssociationEnvelope.ToTile work : waiting) {
        if (work instanceof AssociationEnvelope.TileScans part) {
          state = part.first() != null ? part.first() : state;
          outcomes.add(stage.step(requireNonNull(state), part));
        } else {
          state = null;
        }
      }
      waiting.clear();
      return outcomes;
    }
  }

  private final class OpenArea {
    private final Model model;
    private final String name;
    private final Tiling tiling;
    private final JoinStage join;
    private final SortedMap<Tile, TileWork> tiles = new TreeMap<>();
    private int gathered;

    OpenArea(Model model, String name) {
      this.model = model;
      this.name = name;
      this.tiling =
          open != null && open.model.name().equals(model.name())
              ? open.tiling
              : Tiling.of(requireNonNull(model.association()));
      this.join = new JoinStage(model, tiling, name, new JoinState());
    }

    void add(Envelope envelope) {
      if (envelope instanceof AssociationEnvelope.ToTile work) {
        tiles
            .computeIfAbsent(work.tile(), tile -> new TileWork(new TileStage(model, tiling)))
            .waiting
            .add(work);
        return;
      }
      join.accept(envelope, out);
      gathered += ((AssociationEnvelope.Manifest) envelope).detections();
      if (gathered >= BATCH) {
        work();
      }
    }

    void finish() {
      work();
      join.finish(out);
    }

    void work() {
      List<TileWork> busy =
          tiles.values().stream().filter(tile -> !tile.waiting.isEmpty()).toList();
      for (List<TileStage.Outcome> outcomes : busy.parallelStream().map(TileWork::run).toList()) {
        for (TileStage.Outcome outcome : outcomes) {
          outcome.warnings().forEach(warning -> out.warning(model, warning));
          join.accept(outcome.answer(), out);
        }
      }
      tiles.values().removeIf(tile -> tile.state == null);
      gathered = 0;
    }
  }
}
