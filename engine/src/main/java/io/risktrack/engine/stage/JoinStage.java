package io.risktrack.engine.stage;

import static java.util.Objects.requireNonNull;

import io.risktrack.association.model.Detection;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.state.TrackReport;
import io.risktrack.association.tile.Identity;
import io.risktrack.association.tile.Recogniser;
import io.risktrack.association.tile.Tile;
import io.risktrack.association.tile.Tiling;
import io.risktrack.association.tile.TrackJoiner;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Tag;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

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
  private final Ledger ledger;
  private final JoinState state;
  private final Deque<AssociationEnvelope.Manifest> manifests = new ArrayDeque<>();
  private final String area;
  private final Recogniser recogniser;
  private final Map<Long, List<AssociationEnvelope.TileReports>> answers = new HashMap<>();

  public JoinStage(Model model, Tiling tiling, String area, JoinState state) {
    this.model = model;
    this.tiling = tiling;
    this.prefix = area.isEmpty() ? "T" : area + "/T";
    this.joiner = state.joiner;
    this.ledger = state.ledger;
    this.state = state;
    this.area = area;
    this.recogniser = new Recogniser(requireNonNull(model.association()));
  }

  /**
   * Checks that the stored state is all that there is. An aligned checkpoint's barrier follows
   * whole steps on every path, so no step is then half answered.
   */
  public void requireSettled() {
    if (!manifests.isEmpty() || !answers.isEmpty()) {
      throw new IllegalStateException(
          "A step of association is incomplete at a checkpoint. Checkpoints must be aligned and"
              + " exactly-once");
    }
  }

  public JoinState.Hold hold() {
    return state.hold();
  }

  /** Takes a manifest or a tile's reports. */
  public void accept(Envelope envelope, StageOutput out) {
    if (envelope instanceof AssociationEnvelope.TileReports answer) {
      answers.computeIfAbsent(answer.step(), step -> new ArrayList<>()).add(answer);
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

  /** The log has ended. */
  public void finish(StageOutput out) {
    joiner.sensors.flush(new SensorResults(model, area, Track.NEVER, out));
    ledger.close(model, out);
  }

  private List<AssociationEnvelope.TileReports> answered(AssociationEnvelope.Manifest manifest) {
    return answers.getOrDefault(manifest.step(), List.of());
  }

  private void join(
      AssociationEnvelope.Manifest manifest,
      List<AssociationEnvelope.TileReports> tiles,
      StageOutput out) {
    SortedMap<Tile, List<TrackReport<Reading>>> reports = new TreeMap<>();
    SortedMap<Tile, List<OffsetReport>> offsets = new TreeMap<>();
    Set<String> jammed = new TreeSet<>();
    for (AssociationEnvelope.TileReports answer : tiles) {
      reports.put(answer.tile(), answer.reports());
      offsets.put(answer.tile(), answer.offsets());
      jammed.addAll(answer.jammed());
    }
    SensorResults news = new SensorResults(model, area, manifest.times().end(), out);
    StepListener listener = new StepListener(manifest.times().end(), out);
    joiner.adopt(manifest.adopted(), manifest.usedIds(), tiling, manifest.times().start());
    if (manifest.endsAll()) {
      joiner.endAll(manifest.times().end(), listener);
      joiner.sensors.clear(news);
      state.forgetLabels();
      ledger.close(model, out);
    } else {
      manifest
          .notes()
          .forEach(note -> state.describe(requireNonNull(note.label()), note.attributes()));
      ledger.open(manifest, tiles);
      joiner.advance(manifest.lastSerial(), manifest.detections());
      joiner.step(reports, manifest.times(), tiling, recogniser, listener);
      joiner.sensors.step(jammed, offsets, manifest.times(), news);
      ledger.settle(manifest.times(), model, out);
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
    private final StageOutput out;
    private final List<Envelope> confirmed = new ArrayList<>();
    private final List<Envelope.Delivery> assigned = new ArrayList<>();
    private final List<Envelope> ended = new ArrayList<>();

    StepListener(long time, StageOutput out) {
      this.out = out;
      this.time = time;
    }

    @Override
    public void confirmed(long id, long since) {
      confirmed.add(new Envelope.Event(model.name(), prefix + id, time, false, since, 0));
    }

    @Override
    public void assigned(long id, Detection<Reading> detection, Identity identity) {
      Reading reading = Detections.reading(detection);
      String label = identity.label();
      if (label != null) {
        SortedMap<String, String> own = reading.tag().attributes();
        boolean holds = identity.trouble() != Alert.Cause.SPLIT;
        reading =
            reading.with(
                new Tag(label, identity.trouble(), holds ? state.describe(label, own) : own));
      }
      String target = prefix + id;
      assigned.add(new Envelope.Delivery(model.name(), target, false, reading));
      ledger.assign(detection.serial(), target, model, out);
    }

    @Override
    public void ended(long id, long since, long until) {
      ended.add(new Envelope.Event(model.name(), prefix + id, time, true, since, until));
    }
  }
}
