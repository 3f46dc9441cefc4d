package io.risktrack.engine.stage;

import io.risktrack.filter.Step;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Binder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Tag;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.zone.Zones;
import io.risktrack.track.Conditions;
import io.risktrack.track.Track;
import io.risktrack.track.TrackAlerts;
import io.risktrack.track.Tracker;
import io.risktrack.track.recovery.Reacquirer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a target's readings into its frame, and on to its tracker. Use one for each thread. */
final class TargetStep {
  private final Model model;
  private final Tracker tracker;
  private final OwnFrames frames;
  private final @Nullable Zones zones;
  private final long silence;

  /** Null if one step always fixes a place, or tracks start from the model's prior. */
  private final @Nullable Reacquirer reacquirer;

  TargetStep(Model model, Tracker tracker, OwnFrames frames) {
    this.model = model;
    this.tracker = tracker;
    this.frames = frames;
    this.zones = model.zones();
    this.silence = model.silence();
    boolean spatial =
        model.stations().all().stream()
            .anyMatch(station -> station.isSpatial() && !station.isPosition());
    this.reacquirer =
        model
            .parts()
            .space()
            .filter(space -> spatial)
            .flatMap(space -> Reacquirer.of(tracker, space))
            .orElse(null);
  }

  void take(TargetState state, String target, List<Reading> given, StepResults results) {
    Track track = state.track();
    long time = given.get(0).time();
    if (onlyDescribe(given)) {
      identify(state, given);
      given.forEach(results::used);
      return;
    }
    long before = track.time();
    Conditions conditions = results.conditions(time);
    if (silence > 0) {
      conditions.silence(silence);
    }
    if (before != Track.NEVER && time - before > model.policy().timeoutMicros()) {
      tracker.expire(track, target, results);
      results.forget();
    }
    if (model.perTrack()) {
      settleFrame(state, target, given, results);
    }
    Tag standing = identify(state, given);
    List<Reading> readings = new ArrayList<>(given.size());
    boolean ends = false;
    for (int i = 0; i < given.size(); i++) {
      admit(state, given.get(i), readings, results);
      ends |= given.get(i).ends();
    }
    Binder binder = Binder.of(model, model.perTrack() ? state.frame : null);
    binder.bind(readings, results);
    if (results.begin(time)) {
      track.setRelative(readings.get(0).inOwnFrame());
      if (reacquirer == null) {
        tracker.step(track, target, time, results.measurements, results);
      } else {
        reacquirer.step(
            track,
            state.recent,
            state.screen,
            target,
            time,
            results.measurements,
            readings,
            past -> new Step((past.get(0).time() - time) / 1e6, binder.measurements(past)),
            results);
      }
      results.end();
    }
    if (track.time() != before) {
      conditions.endSilence("the target has been heard again");
    }
    results.watch(conditions, (time - before) / 1e6);
    if (model.fuses()) {
      conditions.identity(standing.label(), standing.trouble());
    }
    if (ends) {
      if (track.isStarted()) {
        tracker.end(track, target, time, results);
        new TrackAlerts(model.name(), target, track, time, results::alert).lose();
      }
      results.forget();
      state.dossier = null;
      state.place = null;
    }
  }

  private static boolean onlyDescribe(List<Reading> readings) {
    for (int i = 0; i < readings.size(); i++) {
      if (readings.get(i).values().length > 0 || readings.get(i).ends()) {
        return false;
      }
    }
    return true;
  }

  private Tag identify(TargetState state, List<Reading> readings) {
    if (!model.fuses() && model.attributes().isEmpty()) {
      state.dossier = null;
      return Tag.NONE;
    }
    state.dossier = state.dossier != null ? state.dossier : new Dossier();
    return state.dossier.take(readings, model);
  }

  /** A new track gets a new frame. So does one that has jumped out of its frame twice running. */
  private void settleFrame(
      TargetState state, String target, List<Reading> step, StepResults results) {
    Track track = state.track();
    Reading first = step.stream().filter(Reading::onGlobe).findFirst().orElse(null);
    if (first == null) {
      return;
    }
    boolean jumps =
        state.frame == null || frames.distance(first, state.frame) > Frame.DEFAULT_REACH;
    if (track.isStarted() && jumps && (state.jumped || state.frame == null)) {
      tracker.end(track, target, first.time(), results);
    }
    state.jumped = jumps && track.isStarted();
    if (!track.isStarted() && (jumps || state.recent.isEmpty())) {
      results.forget();
      state.frame = frames.around(first);
    }
  }

  /** Adds a reading to those of the step, in the track's frame. */
  private void admit(
      TargetState state, Reading reading, List<Reading> readings, StepResults results) {
    MovingFrame frame = reading.onGlobe() ? state.frame : null;
    double distance = frame == null ? 0 : frames.distance(reading, frame);
    if (reading.values().length == 0) {
      results.used(reading);
    } else if (reading.onGlobe()
        ? !model.perTrack()
        : model.perTrack() && frames.isPlaced(reading)) {
      results.refuse(
          reading, Reject.Reason.NO_ORIGIN, "the model's origin was changed while it waited");
    } else if (distance > Frame.DEFAULT_REACH) {
      results.refuse(
          reading,
          Reject.Reason.TOO_FAR,
          Display.format("it is %,.0f km from its target's track", distance / 1000));
    } else {
      Reading local = frame == null ? reading : frames.project(reading, frame);
      readings.add(state.trails.complete(local, local.time()));
      if (model.isObserver(local.sensor())) {
        state.trails.observe(SensorTrails.OBSERVER, local);
      }
      if (zones != null && zones.follow(local.sensor())) {
        state.trails.observe(local.sensor(), local);
      }
    }
  }
}
