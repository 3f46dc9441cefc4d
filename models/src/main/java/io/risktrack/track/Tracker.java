package io.risktrack.track;

import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Innovations;
import io.risktrack.filter.Step;
import io.risktrack.filter.Verdict;
import io.risktrack.math.NumericalFailure;
import io.risktrack.math.Seeds;
import io.risktrack.sensor.Measurement;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one model's filter over any number of tracks, one step at a time. Whatever a step holds, it
 * returns: a track that fails starts again, with an alert. Use one tracker for each thread.
 */
public final class Tracker {
  /** How the message ends when a track starts again because it has lost its target. */
  public static final String LOST = "most of its measurements are outliers";

  /** How the message begins when a track starts again. */
  public static final String RESTART = "the track starts again: ";

  private static final String ENDED = "the track ended";

  /** A measurement with tails but no gate counts as an outlier beyond this squared distance. */
  private static final double OUTLIER = 25;

  private final String model;
  private final Filter filter;
  private final TrackPolicy policy;
  private final ConstraintAlerts constraint;
  private final int layout;
  private final Estimate estimate;
  private final @Nullable SensorMonitor monitor;

  /** Receives what comes of a step. */
  public interface Listener {
    /** The estimate is valid until this returns. */
    void estimate(long time, Estimate estimate);

    default void alert(Alert alert) {}

    /** Why the target cannot be where a step has put it, or null. The track then starts again. */
    default @Nullable String objection(Estimate estimate) {
      return null;
    }

    /** The measurement at this index of the step was not used. */
    default void refuse(int index, Refusal refusal, String cause) {}
  }

  /** Why a measurement was not used. */
  public enum Refusal {
    NO_TRACK,
    OUTLIER
  }

  /** The dimension is the number of the target's own components. */
  public Tracker(String model, int dimension, Filter filter, TrackPolicy policy) {
    this(model, dimension, filter, policy, null);
  }

  /** The same, where a constraint's alerts say what the target did. */
  public Tracker(
      String model,
      int dimension,
      Filter filter,
      TrackPolicy policy,
      @Nullable ChangePolicy change) {
    this.constraint = new ConstraintAlerts(change, policy.clearAfter());
    this.model = model;
    this.filter = filter;
    this.policy = policy;
    this.layout = filter.layout().hashCode();
    this.estimate = new Estimate(dimension);
    this.monitor =
        policy.sensorAlerts() > 0 ? new SensorMonitor(policy.sensorAlerts(), dimension) : null;
  }

  /** Takes a step, at a time in microseconds that is later than the track's last. */
  public void step(
      Track track, String target, long time, List<Measurement> measurements, Listener listener) {
    step(track, target, time, measurements, List::of, listener);
  }

  /**
   * The same, with a source of recent steps from which the track may start. See {@link
   * Step#earlier}.
   */
  public void step(
      Track track,
      String target,
      long time,
      List<Measurement> measurements,
      Supplier<List<Step>> earlier,
      Listener listener) {
    if (track.time != Track.NEVER && time - track.time > policy.timeoutMicros()) {
      expire(track, target, listener);
    }
    String failure = track.isStarted() ? advance(track, time, measurements, listener) : null;
    TrackAlerts alerts = new TrackAlerts(model, target, track, time, listener::alert);
    if (failure != null) {
      track.forget();
      alerts.clear(Alert.Kind.CONSTRAINT, Double.NaN, ENDED);
      alerts.clearSensors(ENDED);
      alerts.update(Alert.Kind.BREAKDOWN, RESTART + failure, Double.NaN, policy.clearAfter());
    }
    track.time = time;
    if (track.isStarted() || start(new Step(0, measurements, earlier.get()), alerts, listener)) {
      emit(measurements, failure == null, alerts, listener);
    }
  }

  /** Ends a track whose target has been gone for longer than the timeout. */
  public void expire(Track track, String target, Listener listener) {
    end(track, target, track.time + policy.timeoutMicros(), listener);
  }

  /** Ends a track at a time, and clears its open alerts. */
  public void end(Track track, String target, long time, Listener listener) {
    new TrackAlerts(model, target, track, time, listener::alert).clearAll(ENDED);
    track.forget();
  }

  /** Returns why the track cannot go on, or null if it has. */
  private @Nullable String advance(
      Track track, long time, List<Measurement> measurements, Listener listener) {
    if (track.isGivenUp() && policy.restartAfter() <= Track.MOST_STRIKES) {
      return LOST;
    }
    if (track.layout != layout) {
      return "its state is from another filter";
    }
    estimate.reset(measurements.size());
    try {
      filter.advance(track, new Step((time - track.time) / 1e6, measurements), estimate);
      requireSound();
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      // A user's own motion or sensor may throw anything, and must not stop other targets.
      return describe(e);
    }
    track.strikes = Math.max(0, Math.min(track.strikes + strike(measurements), Track.MOST_STRIKES));
    return track.strikes < policy.restartAfter() ? listener.objection(estimate) : LOST;
  }

  private boolean start(Step step, TrackAlerts alerts, Listener listener) {
    List<Measurement> measurements = step.measurements();
    Track track = alerts.track();
    String cause = "no track yet, and this step does not fix a position";
    estimate.reset(measurements.size());
    try {
      long seed = Seeds.of(policy.seed(), model, alerts.target());
      if (filter.start(track, step, seed, estimate)) {
        requireSound();
        estimate.setFirst();
        track.layout = layout;
        track.strikes = 0;
        track.history = null;
        return true;
      }
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      cause = "a track cannot start from this step: " + describe(e);
      track.forget();
      alerts.update(Alert.Kind.BREAKDOWN, cause, Double.NaN, policy.clearAfter());
    }
    for (int i = 0; i < measurements.size(); i++) {
      listener.refuse(i, Refusal.NO_TRACK, cause);
    }
    return false;
  }

  private void requireSound() {
    if (!estimate.isSound()) {
      throw new NumericalFailure("its numbers are no longer finite");
    }
  }

  private static String describe(Throwable failure) {
    return failure instanceof NumericalFailure
        ? String.valueOf(failure.getMessage())
        : failure.toString();
  }

  /** 1 if most of the step's measurements are outliers, −1 if most are not, else 0. */
  private int strike(List<Measurement> measurements) {
    Innovations innovations = estimate.innovations();
    int balance = 0;
    for (int i = 0; i < measurements.size(); i++) {
      boolean discounted =
          measurements.get(i).instrument().hasTails() && innovations.distance(i) > OUTLIER;
      balance += innovations.isOutlier(i) || discounted ? 1 : -1;
    }
    return Integer.signum(balance);
  }

  private void emit(
      List<Measurement> measurements, boolean continued, TrackAlerts alerts, Listener listener) {
    for (int i = 0; i < measurements.size(); i++) {
      if (estimate.innovations().isOutlier(i)) {
        double sigmas = Math.sqrt(Math.min(estimate.innovations().distance(i), Double.MAX_VALUE));
        listener.refuse(
            i,
            Refusal.OUTLIER,
            String.format(
                Locale.ROOT, "%.3g sigma from the track, outside the sensor's gate", sigmas));
      }
    }
    Track track = alerts.track();
    listener.estimate(track.time, estimate);
    double[] mean = estimate.mean();
    track.estimate =
        track.estimate.length == mean.length ? track.estimate : new double[mean.length];
    System.arraycopy(mean, 0, track.estimate, 0, mean.length);
    alerts.announceConfirmation();
    boolean excused = isMisled(measurements, alerts) && policy.excusing();
    if (excused) {
      track.dropGame();
    }
    boolean violated = estimate.verdict() != null && estimate.verdict() != Verdict.MET;
    constraint.update(estimate, violated && !excused, alerts);
    if (continued) {
      alerts.update(
          Alert.Kind.BREAKDOWN, estimate.breakdown(), estimate.ownCost(), policy.clearAfter());
    }
  }

  /**
   * Updates the sensors' alerts. Returns whether a sensor that seems to have failed pulled at the
   * track.
   */
  private boolean isMisled(List<Measurement> measurements, TrackAlerts alerts) {
    if (monitor == null && !alerts.track().sensors.isEmpty()) {
      alerts.clearSensors("the model no longer has alerts about sensors");
    }
    try {
      return monitor != null
          && !measurements.isEmpty()
          && monitor.update(measurements, estimate, alerts);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      // A user's own sensor may fail at the estimate, though it did not at the prediction.
      alerts.clearSensors("the sensors cannot be compared: " + describe(e));
      return false;
    }
  }
}
