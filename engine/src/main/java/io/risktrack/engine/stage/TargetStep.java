package io.risktrack.engine.stage;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.Step;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Binder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.text.Display;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.TrackAlerts;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One step of one target: from readings to the tracker, and from the tracker to results that have
 * their names and sources.
 */
final class TargetStep implements Tracker.Listener, Binder.Listener {
  private final Tools tools;
  private final Model model;
  private final TargetState state;
  private final Track track;
  private final String target;
  private final StageOutput out;
  private final List<Measurement> measurements = new ArrayList<>(2);

  /** The readings of each measurement. */
  private final List<List<Reading>> sources = new ArrayList<>(2);

  /** A ping that one receiver heard moves a track on, and can start none. */
  private List<Reading> lone = List.of();

  private boolean thinned;
  private boolean starting;

  /** The share of the measurements that were wild, once there is an estimate. */
  private double wild = Double.NaN;

  /**
   * What the steps of one stage share.
   *
   * @param smoothing null if tracks are not smoothed
   * @param interval the microseconds in which a target has at most one estimate
   */
  record Tools(
      TargetStage stage,
      Tracker tracker,
      OwnFrames frames,
      @Nullable Reacquirer reacquirer,
      @Nullable Smoothing smoothing,
      long interval) {}

  TargetStep(Tools tools, TargetState state, String target, StageOutput out) {
    this.tools = tools;
    this.model = tools.stage.model();
    this.state = state;
    this.track = state.track();
    this.target = target;
    this.out = out;
  }

  void take(List<Reading> given) {
    long time = given.get(0).time();
    if (track.time() != Track.NEVER && time - track.time() > model.policy().timeoutMicros()) {
      tools.tracker.expire(track, target, this);
      forget();
    }
    if (model.perTrack()) {
      settleFrame(given);
    }
    List<Reading> readings = new ArrayList<>(given.size());
    boolean ends = false;
    for (int i = 0; i < given.size(); i++) {
      admit(given.get(i), readings);
      ends |= given.get(i).ends();
    }
    binder().bind(readings, this);
    if (!measurements.isEmpty() || !lone.isEmpty()) {
      track.setRelative(readings.get(0).inOwnFrame());
      advance(time, readings);
    }
    if (ends) {
      if (track.isStarted()) {
        tools.tracker.end(track, target, time, this);
        new TrackAlerts(model.name(), target, track, time, this::alert).lose();
      }
      forget();
    }
  }

  /** The track has ended. */
  void finish() {
    if (tools.smoothing != null) {
      tools.smoothing.flush(state, target, out);
    }
    state.window = null;
  }

  private void forget() {
    finish();
    state.acquisition.reset();
    state.trails.clear();
    state.suspects.clear();
    state.frame = track.isStarted() ? state.frame : null;
  }

  /** A new track gets a new frame. So does one that has jumped out of its frame twice running. */
  private void settleFrame(List<Reading> step) {
    Reading first = step.stream().filter(Reading::onGlobe).findFirst().orElse(null);
    if (first == null) {
      return;
    }
    boolean jumps =
        state.frame == null || tools.frames.distance(first, state.frame) > Frame.DEFAULT_REACH;
    if (track.isStarted() && jumps && (state.jumped || state.frame == null)) {
      tools.tracker.end(track, target, first.time(), this);
    }
    state.jumped = jumps && track.isStarted();
    if (!track.isStarted() && (jumps || state.acquisition.steps().isEmpty())) {
      forget();
      state.frame = tools.frames.around(first);
    }
  }

  /** Adds a reading to those of the step, in the track's frame. */
  private void admit(Reading reading, List<Reading> readings) {
    MovingFrame frame = state.frame;
    double distance =
        frame != null && reading.onGlobe() ? tools.frames.distance(reading, frame) : 0;
    if (reading.ends() && reading.values().length == 0) {
      out.used(model, model.stations().instruments().get(0), Double.NaN);
    } else if (reading.onGlobe()
        ? !model.perTrack()
        : model.perTrack() && tools.frames.isPlaced(reading)) {
      refuse(reading, Reject.Reason.NO_ORIGIN, "the model's origin was changed while it waited");
    } else if (distance > Frame.DEFAULT_REACH) {
      refuse(
          reading,
          Reject.Reason.TOO_FAR,
          Display.format("it is %,.0f km from its target's track", distance / 1000));
    } else {
      readings.add(
          state.trails.complete(
              frame != null && reading.onGlobe() ? tools.frames.project(reading, frame) : reading));
    }
  }

  private Binder binder() {
    return Binder.of(model, model.perTrack() ? state.frame : null);
  }

  private void advance(long time, List<Reading> readings) {
    Reacquirer reacquirer = tools.reacquirer;
    Acquisition recent = state.acquisition;
    if (reacquirer != null && track.isStarted()) {
      double seconds = (time - track.time()) / 1e6;
      if (recent.isSilence(seconds) && reacquirer.isAdrift(track, seconds, measurements)) {
        tools.tracker.end(track, target, time, this);
        recent.clear();
      } else if (recent.isDue(true)
          && reacquirer
              .initiator()
              .fix(new Step(0, measurements, earlier(time)))
              .filter(recent::prefers)
              .isPresent()) {
        track.giveUp();
      }
    }
    if (reacquirer != null && track.isStarted()) {
      measurements.replaceAll(state.suspects::screen);
    }
    thinned =
        tools.interval > 1
            && track.isStarted()
            && Math.floorDiv(time, tools.interval) == Math.floorDiv(track.time(), tools.interval);
    boolean searches = reacquirer != null && (track.isStarted() || recent.isDue(false));

    tools.tracker.step(
        track,
        target,
        time,
        measurements,
        () -> {
          starting = true;
          return searches ? earlier(time) : List.of();
        },
        this);
    if (Double.isNaN(wild)) {
      lone.forEach(
          reading ->
              refuse(
                  reading,
                  Reject.Reason.NO_TRACK,
                  "no track yet, and only one receiver heard this ping"));
    }
    if (reacquirer == null) {
      return;
    } else if (Double.isNaN(wild)) {
      recent.keep(readings);
    } else if (starting) {
      recent.clear();
      state.suspects.clear();
    } else {
      recent.note(readings, wild);
    }
  }

  private List<Step> earlier(long time) {
    Binder binder = binder();
    return state.acquisition.steps().stream()
        .map(
            past ->
                new Step(
                    (past.readings().get(0).time() - time) / 1e6,
                    binder.measurements(past.readings())))
        .toList();
  }

  @Override
  public void bound(@Nullable Measurement measurement, List<Reading> readings) {
    if (measurement == null) {
      lone = readings;
    } else {
      measurements.add(measurement);
      sources.add(readings);
    }
  }

  @Override
  public void refuse(Reading reading, Reject.Reason reason, String why) {
    tools.stage.reject(reason, why, target, reading, out);
  }

  @Override
  public void refuse(int index, Tracker.Refusal refusal, String cause) {
    sources
        .get(index)
        .forEach(
            reading ->
                refuse(
                    reading,
                    refusal == Tracker.Refusal.OUTLIER
                        ? Reject.Reason.OUTLIER
                        : Reject.Reason.NO_TRACK,
                    cause));
  }

  @Override
  public void estimate(long time, Estimate estimate) {
    Innovations innovations = estimate.innovations();
    for (int i = 0; i < measurements.size(); i++) {
      double ratio =
          Math.min(
              innovations.distance(i) / measurements.get(i).values().length,
              StageOutput.MAX_INNOVATION_RATIO);
      for (int reading = 0;
          !innovations.isOutlier(i) && reading < sources.get(i).size();
          reading++) {
        out.used(model, measurements.get(i).instrument(), ratio);
      }
    }
    lone.forEach(
        reading ->
            out.used(
                model,
                requireNonNull(model.stations().find(reading.sensor())).instrument(),
                Double.NaN));
    wild = tools.reacquirer == null ? 0 : tools.reacquirer.wildShare(measurements, estimate);
    for (int i = 0; tools.reacquirer != null && i < measurements.size(); i++) {
      state.suspects.note(measurements.get(i), innovations.distance(i));
    }
    out.stepped(measurements, estimate);
    MovingFrame own = ownFrame();
    if (own != null) {
      own = tools.frames.follow(own, estimate);
      state.frame = own;
    }
    if (tools.smoothing == null) {
      state.window = null;
    } else {
      List<Reading> used =
          IntStream.range(0, sources.size())
              .filter(i -> !innovations.isOutlier(i))
              .mapToObj(sources::get)
              .flatMap(List::stream)
              .toList();
      tools.smoothing.add(state, target, used, estimate, starting, !thinned, out);
    }
    if (!thinned) {
      out.estimate(
          new TargetEstimate(
              model,
              target,
              time,
              own == null ? estimate : tools.frames.localised(estimate, own),
              frame()));
    }
  }

  @Override
  public void alert(Alert alert) {
    MovingFrame own = ownFrame();
    out.alert(
        new TargetAlert(
            model.name(),
            target,
            own == null ? alert : tools.frames.localised(alert, own),
            model.state(),
            frame()));
  }

  private @Nullable MovingFrame ownFrame() {
    return model.perTrack() && !track.isRelative() ? state.frame : null;
  }

  private @Nullable Frame frame() {
    MovingFrame own = ownFrame();
    return own != null ? own.globe() : track.isRelative() ? null : model.frame();
  }
}
