package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.TargetAlert;
import io.risktrack.formats.record.TargetEstimate;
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
public final class TargetStage implements Stage<Track> {
  /** The most measurements of one target at one time. */
  public static final int MAX_PER_STEP = 1000;

  private final Model model;
  private final Tracker tracker;
  private final long interval;
  private final boolean mayReject;

  /** At most one estimate is emitted for a target in each interval, in seconds; 0 for all. */
  public TargetStage(Model model, double interval) {
    this.model = model;
    this.tracker = model.newTracker();
    this.interval = Math.max(1, Math.round(interval * Times.SECOND));
    this.mayReject =
        model.stations().all().stream()
            .anyMatch(station -> station.instrument().hasGate() || !station.isPosition());
  }

  @Override
  public Model model() {
    return model;
  }

  @Override
  public Track create() {
    return new Track();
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
  public void step(Track track, String target, List<Reading> readings, StageOutput out) {
    StepListener listener = new StepListener(track, target, readings.size(), out);
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      Measurement measurement = model.stations().measurement(reading);
      if (measurement == null) {
        reject(
            Reject.Reason.UNKNOWN_SENSOR,
            "its sensor was changed or removed while it waited",
            target,
            reading,
            out);
      } else {
        listener.readings.add(reading);
        listener.measurements.add(measurement);
      }
    }
    if (!listener.readings.isEmpty()) {
      long time = readings.get(0).time();
      listener.thinned =
          interval > 1
              && track.isStarted()
              && Math.floorDiv(time, interval) == Math.floorDiv(track.time(), interval);
      track.setRelative(readings.get(0).inOwnFrame());
      tracker.step(track, target, time, listener.measurements, listener);
    }
  }

  @Override
  public boolean expire(Track track, String target, long last, StageOutput out) {
    tracker.expire(track, target, new StepListener(track, target, 0, out));
    return true;
  }

  @Override
  public boolean event(Track track, Envelope.Event event, StageOutput out) {
    StepListener listener = new StepListener(track, event.key(), 0, out);
    TrackAlerts alerts =
        new TrackAlerts(model.name(), event.key(), track, event.time(), listener::alert);
    if (event.ended()) {
      tracker.end(track, event.key(), event.time(), listener);
      alerts.end();
    } else {
      alerts.confirm();
    }
    return event.ended();
  }

  /** Passes on what the tracker makes of one step, with the names and sources that it lacks. */
  private final class StepListener implements Tracker.Listener {
    private final Track track;
    private final String target;
    private final StageOutput out;
    private final List<Reading> readings;
    private final List<Measurement> measurements;
    private boolean thinned;

    StepListener(Track track, String target, int size, StageOutput out) {
      this.track = track;
      this.target = target;
      this.out = out;
      this.readings = new ArrayList<>(size);
      this.measurements = new ArrayList<>(size);
    }

    @Override
    public void estimate(long time, Estimate estimate) {
      Innovations innovations = estimate.innovations();
      for (int i = 0; i < readings.size(); i++) {
        if (!innovations.isOutlier(i)) {
          double ratio = innovations.distance(i) / readings.get(i).values().length;
          out.used(
              model,
              measurements.get(i).instrument(),
              Math.min(ratio, StageOutput.MAX_INNOVATION_RATIO));
        }
      }
      if (!thinned) {
        out.estimate(new TargetEstimate(model, target, time, estimate, frame()));
      }
    }

    private @Nullable Frame frame() {
      return track.isRelative() ? null : model.frame();
    }

    @Override
    public void alert(Alert alert) {
      out.alert(new TargetAlert(model.name(), target, alert, model.state(), frame()));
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
