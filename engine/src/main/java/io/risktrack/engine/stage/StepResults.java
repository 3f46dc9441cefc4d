package io.risktrack.engine.stage;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Innovations;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.geo.MovingFrame;
import io.risktrack.formats.model.Binder;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.Identification;
import io.risktrack.formats.output.Solution;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.zone.Zones;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import io.risktrack.track.Conditions;
import io.risktrack.track.Track;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** Gives what comes of one step of a target its names and its sources, and passes it on. */
final class StepResults implements Tracker.Listener, Binder.Listener {
  final List<Measurement> measurements = new ArrayList<>(2);

  private final TargetStage stage;
  private final Model model;
  private final TargetState state;
  private final Track track;
  private final String target;
  private final StageOutput out;

  /** The readings of each measurement. */
  private final List<List<Reading>> sources = new ArrayList<>(2);

  /** A ping that one receiver heard moves a track on, and can start none. */
  private List<Reading> lone = List.of();

  private boolean thinned;
  private boolean restarted;

  /** The step's estimate, if it has had one and that is needed. */
  private @Nullable TargetEstimate made;

  StepResults(TargetStage stage, TargetState state, String target, StageOutput out) {
    this.stage = stage;
    this.model = stage.model();
    this.state = state;
    this.track = state.track();
    this.target = target;
    this.out = out;
  }

  /** Comes before the tracker's step, and says whether there is anything for it. */
  boolean begin(long time) {
    thinned =
        stage.interval > 1
            && track.isStarted()
            && Math.floorDiv(time, stage.interval) == Math.floorDiv(track.time(), stage.interval);
    return !measurements.isEmpty() || !lone.isEmpty();
  }

  /** Comes after the tracker's step. */
  void end() {
    for (Reading reading : lone) {
      if (track.isStarted()) {
        used(reading);
      } else {
        refuse(
            reading, Reject.Reason.NO_TRACK, "no track yet, and only one receiver heard this ping");
      }
    }
  }

  /** The track has ended, so the steps that wait to be smoothed go out. */
  void flush() {
    if (stage.smoothing != null) {
      stage.smoothing.flush(state, target, out);
    }
    state.window = null;
  }

  /** The same, and nothing is kept for the next track. */
  void forget() {
    flush();
    state.forget();
  }

  /** A reading did its work without being a measurement. */
  void used(Reading reading) {
    Station station = model.stations().find(reading.sensor());
    out.used(
        model,
        station != null ? station.instrument() : model.stations().instruments().get(0),
        Double.NaN);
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
    stage.reject(reason, why, target, reading, out);
  }

  @Override
  public void refuse(int index, Tracker.Refusal refusal, String cause) {
    Reject.Reason reason =
        refusal == Tracker.Refusal.OUTLIER ? Reject.Reason.OUTLIER : Reject.Reason.NO_TRACK;
    sources.get(index).forEach(reading -> refuse(reading, reason, cause));
  }

  @Override
  public void estimate(long time, Estimate estimate) {
    Innovations innovations = estimate.innovations();
    List<Reading> used = new ArrayList<>(0);
    for (int i = 0; i < measurements.size(); i++) {
      Measurement measurement = measurements.get(i);
      double ratio =
          Misplacement.prevails(estimate, sources.get(i))
              ? Double.NaN
              : innovations.distance(i) / measurement.values().length;
      for (int k = 0; !innovations.isOutlier(i) && k < sources.get(i).size(); k++) {
        out.used(
            model, measurement.instrument(), Math.min(ratio, StageOutput.MAX_INNOVATION_RATIO));
        used.add(sources.get(i).get(k));
      }
    }
    out.stepped(measurements, estimate);
    MovingFrame own = ownFrame();
    if (own != null) {
      own = stage.frames.follow(own, estimate);
      state.frame = own;
    }
    if (stage.smoothing == null) {
      state.window = null;
    } else {
      stage.smoothing.add(state, target, used, estimate, !thinned, out);
    }
    restarted = estimate.isFirst();
    if (!thinned || model.zones() != null) {
      made =
          new TargetEstimate(
              model,
              target,
              time,
              own == null
                  ? Misplacement.added(estimate, used, model)
                  : stage.frames.localised(estimate, own),
              frame(),
              thinned ? null : solution(time, estimate),
              state.dossier == null ? Identification.NONE : state.dossier.at(time));
      if (!thinned) {
        out.estimate(made);
      }
    }
  }

  Conditions conditions(long time) {
    return new Conditions(model.name(), target, track, time, this::alert);
  }

  /** Holds the step's estimate against the model's zones. It is some seconds after the last. */
  void watch(Conditions conditions, double seconds) {
    Zones zones = model.zones();
    if (zones == null) {
      state.place = null;
      if (track.openAlerts() > 0) {
        conditions
            .zones()
            .forEach(zone -> conditions.spare(zone, 1, "the model no longer has this zone"));
      }
    } else if (made != null && !track.isRelative()) {
      Estimate estimate = made.estimate();
      int size = estimate.mean().length;
      Gaussian belief =
          new Gaussian(
              Matrices.column(estimate.mean()),
              new SimpleMatrix(size, size, true, estimate.covariance()));
      try {
        state.place =
            zones.watch(
                new Zones.Step(
                    belief,
                    frame(),
                    state.place,
                    state.place == null || restarted ? 0 : seconds,
                    this::carrier),
                model.policy().clearAfter(),
                conditions);
      } catch (RuntimeException failure) {
        // A user's own motion may throw anything, and must not stop other targets.
        out.warning(
            model, "A target could not be held against the zones: " + failure.getClass().getName());
      }
    }
  }

  /** A sensor that has not lately reported this target is where the model says, if it says. */
  private Zones.@Nullable Carrier carrier(String sensor) {
    long recently = track.time() - model.policy().timeoutMicros();
    Lookout lookout =
        state.trails.isHeardSince(sensor, recently) ? lookout(sensor, track.time()) : null;
    if (lookout != null) {
      return new Zones.Carrier(
          lookout.place(), Objects.requireNonNullElse(lookout.velocity(), Place.ORIGIN));
    }
    Station station = model.stations().find(sensor);
    Frame.LatLon site = station == null ? null : station.site().latLon();
    Frame frame = frame();
    Frame.Projected fixed =
        site != null && frame != null
            ? frame.project(site.lat(), site.lon())
            : station == null || model.perTrack() ? null : station.at();
    return fixed == null ? null : new Zones.Carrier(fixed.place(), Place.ORIGIN);
  }

  private @Nullable Lookout lookout(String role, long time) {
    Lookout lookout = state.trails.lookout(role, time);
    MovingFrame own = ownFrame();
    return own == null || lookout == null ? lookout : OwnFrames.localised(lookout, own);
  }

  private @Nullable Solution solution(long time, Estimate estimate) {
    Lookout lookout = model.observer() == null ? null : lookout(SensorTrails.OBSERVER, time);
    boolean ambiguous = false;
    for (int i = 0; i < measurements.size(); i++) {
      ambiguous |= measurements.get(i).isAmbiguous();
    }
    if (lookout == null && !ambiguous) {
      return null;
    }
    MovingFrame own = ownFrame();
    try {
      return Solutions.of(
          model,
          estimate,
          measurements,
          lookout,
          belief -> own == null ? belief : stage.frames.localised(belief, own),
          frame());
    } catch (RuntimeException failure) {
      // A user's own sensor may throw anything at a far component, and must not stop the job.
      return null;
    }
  }

  @Override
  public void alert(Alert alert) {
    MovingFrame own = ownFrame();
    out.alert(
        new TargetAlert(
            model.name(),
            target,
            own == null ? alert : stage.frames.localised(alert, own),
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
