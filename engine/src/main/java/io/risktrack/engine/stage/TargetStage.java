package io.risktrack.engine.stage;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Conditions;
import io.risktrack.track.Track;
import io.risktrack.track.TrackAlerts;
import io.risktrack.track.Tracker;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Steps targets' tracks through one model's filter. Use one for each thread. */
public final class TargetStage implements Stage<TargetState> {
  /** The most measurements of one target at one time. */
  public static final int MAX_PER_STEP = 1000;

  final OwnFrames frames;

  /** Null if tracks are not smoothed. */
  final @Nullable Smoothing smoothing;

  /** The microseconds in which a target has at most one estimate. */
  final long interval;

  private final Model model;
  private final Tracker tracker;
  private final TargetStep step;
  private final boolean mayReject;

  /** The longest time for which a ping's arrivals are gathered. */
  private final long window;

  private final long silence;

  /** At most one estimate is emitted for a target in each interval, in seconds; 0 for all. */
  public TargetStage(Model model, double interval) {
    this(model, interval, Double.NaN);
  }

  /**
   * The same, and each step is smoothed with a lag of so many seconds: infinite for whole tracks,
   * and NaN for no smoothing.
   */
  public TargetStage(Model model, double interval, double lag) {
    this.model = model;
    this.frames = new OwnFrames(model);
    this.smoothing = Double.isNaN(lag) ? null : new Smoothing(model, lag);
    this.interval = Math.max(1, Math.round(interval * Times.SECOND));
    this.tracker = model.newTracker();
    this.step = new TargetStep(model, tracker, frames);
    this.silence = model.silence();
    this.window = model.stations().longestWindow();
    this.mayReject =
        model.perTrack()
            || model.stations().all().stream()
                .anyMatch(
                    station ->
                        station.instrument().hasGate()
                            || !station.isPosition()
                            || station.isSpatial());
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
  public long endOfStep(TargetState state, List<Reading> waiting) {
    return waiting.get(0).time() + windowOf(waiting.get(0));
  }

  @Override
  public long gathering(TargetState state) {
    return window + 1;
  }

  @Override
  public long longestStep() {
    return window + 1;
  }

  private long windowOf(Reading reading) {
    Station station =
        window == 0 || reading.values().length == 0
            ? null
            : model.stations().find(reading.sensor());
    return station == null ? 0 : station.calibration().window();
  }

  @Override
  public boolean comesInOrder(String target) {
    return model.association() != null && Router.isTrackId(target);
  }

  @Override
  public int maxPerStep() {
    return MAX_PER_STEP;
  }

  @Override
  public boolean mayReject() {
    return mayReject;
  }

  /**
   * Other sensors' readings that fall among a ping's arrivals are taken after it, each at its own
   * time.
   */
  @Override
  public void step(TargetState state, String target, List<Reading> readings, StageOutput out) {
    long first = readings.get(0).time();
    if (readings.get(readings.size() - 1).time() == first) {
      step.take(state, target, readings, new StepResults(this, state, target, out));
      return;
    }
    readings.stream()
        .collect(
            Collectors.groupingBy(
                reading -> windowOf(reading) > 0 ? first : reading.time(),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .forEach(part -> step.take(state, target, part, new StepResults(this, state, target, out)));
  }

  @Override
  public boolean expire(TargetState state, String target, long last, StageOutput out) {
    StepResults results = new StepResults(this, state, target, out);
    tracker.expire(state.track(), target, results);
    results
        .conditions(last + model.policy().timeoutMicros())
        .endSilence("the target is no longer followed");
    results.flush();
    return true;
  }

  @Override
  public long patience(TargetState state) {
    return silence > 0 && Conditions.mayFallSilent(state.track()) ? silence : 0;
  }

  @Override
  public void miss(TargetState state, String target, StageOutput out) {
    missUntil(state.track().time() + silence + 1, new StepResults(this, state, target, out));
  }

  private void missUntil(long time, StepResults results) {
    if (silence > 0 && time != Track.NEVER) {
      results.conditions(time).silence(silence);
    }
  }

  @Override
  public long nextDue(TargetState state) {
    long wait =
        Math.min(
            patience(state) > 0 ? silence : Long.MAX_VALUE,
            state.window != null ? model.policy().timeoutMicros() : Long.MAX_VALUE);
    return wait == Long.MAX_VALUE ? wait : state.track().time() + wait + 1;
  }

  /** No step can join a track that has timed out, so those that wait to be smoothed go out. */
  @Override
  public void reach(TargetState state, String target, long time, StageOutput out) {
    StepResults results = new StepResults(this, state, target, out);
    missUntil(time, results);
    if (state.window != null && time > state.track().time() + model.policy().timeoutMicros()) {
      results.flush();
    }
  }

  @Override
  public void finish(TargetState state, String target, StageOutput out) {
    new StepResults(this, state, target, out).flush();
  }

  @Override
  public boolean event(TargetState state, Envelope.Event event, StageOutput out) {
    StepResults results = new StepResults(this, state, event.key(), out);
    TrackAlerts alerts =
        new TrackAlerts(model.name(), event.key(), state.track(), event.time(), results::alert);
    if (event.ended()) {
      missUntil(event.time(), results);
      results.conditions(event.time()).endSilence("the track ended");
      tracker.end(state.track(), event.key(), event.time(), results);
      alerts.end(event.since(), event.until());
      results.flush();
    } else {
      alerts.confirm(event.since());
    }
    return event.ended();
  }
}
