package io.risktrack.engine.stage;

import io.risktrack.association.model.Detection;
import io.risktrack.association.state.TrackReport;
import io.risktrack.association.tile.Tile;
import io.risktrack.association.tile.Tiling;
import io.risktrack.association.tile.TrackJoiner;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The last stage of association, for one area. Once every tile has answered a step, it joins their
 * tracks and sends each assigned detection on to its target. It takes the steps in the order of
 * their manifests, so its results do not depend on which tile answers first.
 */
public final class JoinStage {
  private final Model model;
  private final Tiling tiling;
  private final String prefix;
  private final TrackJoiner joiner;
  private final Deque<AssociationEnvelope.Manifest> manifests = new ArrayDeque<>();
  private final Map<Long, SortedMap<Tile, List<TrackReport<Reading>>>> answers = new HashMap<>();

  public JoinStage(Model model, Tiling tiling, String area, TrackJoiner joiner) {
    this.model = model;
    this.tiling = tiling;
    this.prefix = area.isEmpty() ? "T" : area + "/T";
    this.joiner = joiner;
  }

  /**
   * Checks that the joiner is all the state that there is. An aligned checkpoint's barrier follows
   * whole steps on every path, so no step is then half answered.
   */
  public void requireSettled() {
    if (!manifests.isEmpty() || !answers.isEmpty()) {
      throw new IllegalStateException("A step of association is incomplete at a checkpoint");
    }
  }

  /** Takes a manifest or a tile's reports. */
  public void accept(Envelope envelope, StageOutput out) {
    if (envelope instanceof AssociationEnvelope.TileReports answer) {
      answers
          .computeIfAbsent(answer.step(), step -> new TreeMap<>())
          .put(answer.tile(), answer.reports());
    } else {
      manifests.add((AssociationEnvelope.Manifest) envelope);
    }
    while (!manifests.isEmpty()
        && answered(manifests.element()).size() == manifests.element().tiles()) {
      AssociationEnvelope.Manifest manifest = manifests.remove();
      join(manifest, answered(manifest), out);
      answers.remove(manifest.step());
    }
  }

  private SortedMap<Tile, List<TrackReport<Reading>>> answered(
      AssociationEnvelope.Manifest manifest) {
    return answers.getOrDefault(manifest.step(), Collections.emptySortedMap());
  }

  private void join(
      AssociationEnvelope.Manifest manifest,
      SortedMap<Tile, List<TrackReport<Reading>>> reports,
      StageOutput out) {
    StepListener listener = new StepListener(manifest.times().end());
    joiner.adopt(manifest.adopted(), manifest.usedIds(), tiling, manifest.times().start());
    if (manifest.endsAll()) {
      joiner.endAll(listener);
    } else {
      joiner.advance(manifest.lastSerial(), manifest.detections());
      joiner.step(reports, manifest.times(), tiling, listener);
    }
    out.clutter(model, manifest.detections() - listener.assigned.size());
    listener.assigned.sort(Comparator.comparingLong(delivery -> delivery.reading().time()));
    listener.confirmed.forEach(out::forward);
    listener.assigned.forEach(out::forward);
    listener.ended.forEach(out::forward);
  }

  /** Gathers a step's results, so that each track gets them in order of time. */
  private final class StepListener implements TrackJoiner.Listener<Reading> {
    private final long time;
    private final List<Envelope> confirmed = new ArrayList<>();
    private final List<Envelope.Delivery> assigned = new ArrayList<>();
    private final List<Envelope> ended = new ArrayList<>();

    StepListener(long time) {
      this.time = time;
    }

    @Override
    public void confirmed(long id) {
      confirmed.add(new Envelope.Event(model.name(), prefix + id, time, false));
    }

    @Override
    public void assigned(long id, Detection<Reading> detection) {
      assigned.add(
          new Envelope.Delivery(model.name(), prefix + id, false, Detections.reading(detection)));
    }

    @Override
    public void ended(long id) {
      ended.add(new Envelope.Event(model.name(), prefix + id, time, true));
    }
  }
}
