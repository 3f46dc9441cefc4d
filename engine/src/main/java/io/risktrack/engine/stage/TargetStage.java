package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.TargetAlert;
import io.risktrack.formats.record.TargetEstimate;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.TrackAlerts;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps targets' tracks through one model's filter. Use one for each thread. */
public final class TargetStage implements Stage<TargetState> {
  /** The most measurements of one target at one time. */
  public static final int MAX_PER_STEP = 1000;

  private final Model model;
  private final Tracker tracker;
  private final OwnFrames frames;
  private final long interval;
  private final boolean mayReject;

  /** At most one estimate is emitted for a target in each interval, in seconds; 0 for all. */
  public TargetStage(Model model, double interval) {
    this.model = model;
    this.tracker = model.newTracker();
    this.frames = new OwnFrames(model);
    this.interval = Math.max(1, Math.round(interval * Times.SECOND));
    this.mayReject =
        model.perTrack()
            || model.stations().all().stream()
                .anyMatch(station -> station.instrument().hasGate() || !station.isPosition());
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public TargetState create() {
    return new TargetState();
  }

  @Override
  public long stepLength() {
    return 1;
  }

  @Override
  public int maxPerStep() {
    return MAX_PER_STEP;
  }

  @Override
  public boolean mayReject() {
    return mayReject;
  }

  @Override
  public void step(TargetState state, String target, List<Reading> readings, StageOutput out) {
    Track track = state.track();
    long time = readings.get(0).time();
    TargetStep step = new TargetStep(state, target, readings.size(), out);
    if (model.perTrack()) {
      step.settleFrame(readings);
    }
    boolean ends = false;
    for (int i = 0; i < readings.size(); i++) {
      step.add(readings.get(i));
      ends |= readings.get(i).ends();
    }
    if (!step.readings.isEmpty()) {
      step.thinned =
          interval > 1
              && track.isStarted()
              && Math.floorDiv(time, interval) == Math.floorDiv(track.time(), interval);
      track.setRelative(step.readings.get(0).inOwnFrame());
      tracker.step(track, target, time, step.measurements, step);
    }
    if (ends && track.isStarted()) {
      tracker.end(track, target, time, step);
      new TrackAlerts(model.name(), target, track, time, step::alert).lose();
    }
  }

  @Override
  public boolean expire(TargetState state, String target, long last, StageOutput out) {
    tracker.expire(state.track(), target, new TargetStep(state, target, 0, out));
    return true;
  }

  @Override
  public boolean event(TargetState state, Envelope.Event event, StageOutput out) {
    TargetStep step = new TargetStep(state, event.key(), 0, out);
    TrackAlerts alerts =
        new TrackAlerts(model.name(), event.key(), state.track(), event.time(), step::alert);
    if (event.ended()) {
      tracker.end(state.track(), event.key(), event.time(), step);
      alerts.end();
    } else {
      alerts.confirm();
    }
    return event.ended();
  }

  /**
   * Gathers one step, and passes on what the tracker makes of it, with the names and sources that
   * it lacks.
   */
  private final class TargetStep implements Tracker.Listener {
    private final TargetState state;
    private final String target;
    private final StageOutput out;
    private final List<Reading> readings;
    private final List<Measurement> measurements;
    private boolean thinned;

    TargetStep(TargetState state, String target, int size, StageOutput out) {
      this.state = state;
      this.target = target;
      this.out = out;
      this.readings = new ArrayList<>(size);
      this.measurements = new ArrayList<>(size);
    }

    /** A new track gets a new frame. So does one that has jumped out of its frame twice running. */
    void settleFrame(List<Reading> step) {
      Reading first = step.stream().filter(Reading::onGlobe).findFirst().orElse(null);
      Track track = state.track();
      if (first == null) {
        return;
      }
      boolean jumps =
          state.frame == null || frames.distance(first, state.frame) > Frame.DEFAULT_REACH;
      if (track.isStarted() && first.time() - track.time() > model.policy().timeoutMicros()) {
        tracker.expire(track, target, this);
      } else if (track.isStarted() && jumps && (state.jumped || state.frame == null)) {
        tracker.end(track, target, first.time(), this);
      }
      state.jumped = jumps && track.isStarted();
      state.frame = track.isStarted() ? state.frame : frames.around(first);
    }

    void add(Reading reading) {
      MovingFrame frame = state.frame;
      if (reading.ends() && reading.values().length == 0) {
        out.used(model, model.stations().instruments().get(0), Double.NaN);
        return;
      }
      if (reading.onGlobe() ? !model.perTrack() : model.perTrack() && frames.isPlaced(reading)) {
        reject(
            Reject.Reason.NO_ORIGIN,
            "the model's origin was changed while it waited",
            target,
            reading,
            out);
        return;
      }
      Reading local = frame != null && reading.onGlobe() ? frames.project(reading, frame) : reading;
      Measurement measurement = model.stations().measurement(local);
      if (measurement == null) {
        reject(
            Reject.Reason.UNKNOWN_SENSOR,
            "its sensor was changed or removed while it waited",
            target,
            reading,
            out);
      } else if (frame != null
          && reading.onGlobe()
          && frames.distance(reading, frame) > Frame.DEFAULT_REACH) {
        reject(
            Reject.Reason.TOO_FAR,
            Display.format(
                "it is %,.0f km from its target's track", frames.distance(reading, frame) / 1000),
            target,
            reading,
            out);
      } else {
        readings.add(reading);
        measurements.add(measurement);
      }
    }

    @Override
    public void estimate(long time, Estimate estimate) {
      Innovations innovations = estimate.innovations();
      for (int i = 0; i < readings.size(); i++) {
        if (!innovations.isOutlier(i)) {
          double ratio = innovations.distance(i) / measurements.get(i).values().length;
          out.used(
              model,
              measurements.get(i).instrument(),
              Math.min(ratio, StageOutput.MAX_INNOVATION_RATIO));
        }
      }
      out.stepped(measurements, estimate);
      MovingFrame own = ownFrame();
      if (own != null) {
        own = frames.follow(own, estimate);
        state.frame = own;
      }
      if (!thinned) {
        out.estimate(
            new TargetEstimate(
                model,
                target,
                time,
                own == null ? estimate : frames.localised(estimate, own),
                frame()));
      }
    }

    private @Nullable MovingFrame ownFrame() {
      return model.perTrack() && !state.track().isRelative() ? state.frame : null;
    }

    private @Nullable Frame frame() {
      MovingFrame own = ownFrame();
      return own != null ? own.globe() : state.track().isRelative() ? null : model.frame();
    }

    @Override
    public void alert(Alert alert) {
      MovingFrame own = ownFrame();
      out.alert(
          new TargetAlert(
              model.name(),
              target,
              own == null ? alert : frames.localised(alert, own),
              model.state(),
              frame()));
    }

    @Override
    public void refuse(int index, Tracker.Refusal refusal, String cause) {
      reject(
          refusal == Tracker.Refusal.OUTLIER ? Reject.Reason.OUTLIER : Reject.Reason.NO_TRACK,
          cause,
          target,
          readings.get(index),
          out);
    }
  }
}
