package io.risktrack.track;

import static java.lang.Double.NaN;

import io.risktrack.track.Alert.Kind;
import io.risktrack.track.Alert.Status;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Raises and clears the alerts of one track, at the time of one step. */
public record TrackAlerts(
    String model, String target, Track track, long time, Consumer<Alert> out) {
  /** Clears every alert that is open. */
  public void clearAll(String why) {
    clear(Kind.CONSTRAINT, NaN, why);
    clear(Kind.BREAKDOWN, NaN, why);
    clearSensors(why);
    List.copyOf(track.conditions).forEach(open -> clear(open, why));
  }

  /**
   * Says what is now wrong with the target's label, if anything. An alert is raised or cleared if
   * that has changed.
   */
  public void identity(@Nullable String label, Alert.@Nullable Cause cause) {
    Condition open = track.condition(Kind.IDENTITY, null);
    if (open != null && (open.cause() != cause || !open.subject().equals(label))) {
      clear(
          open,
          label != null && cause == null
              ? "the target has a label of its own"
              : "its label has changed, or has another fault");
      open = null;
    }
    if (open == null && label != null && cause != null) {
      String message =
          switch (cause) {
            case SILENT -> "the label %s has stopped, but the target is still detected";
            case SPLIT ->
                "the places of the label %s have left this target, which is still detected";
            default -> "the label %s is on another target too";
          };
      raise(new Condition(Kind.IDENTITY, label, cause, time), message.formatted(label));
    }
  }

  private void raise(Condition condition, String message) {
    track.conditions = Stream.concat(track.conditions.stream(), Stream.of(condition)).toList();
    emit(condition, Status.RAISED, message);
  }

  private void clear(Condition open, String why) {
    track.conditions = track.conditions.stream().filter(other -> !other.equals(open)).toList();
    emit(open, Status.CLEARED, why);
  }

  private void emit(Condition condition, Status status, String message) {
    out.accept(
        new Alert(
            Alert.id(
                model, target + '\0' + condition.subject(), condition.kind(), condition.since()),
            time,
            condition.kind(),
            status,
            NaN,
            message,
            null,
            state(),
            status == Status.CLEARED ? (time - condition.since()) / 1e6 : NaN,
            NaN,
            condition.cause(),
            Track.NEVER,
            new Alert.Identity(condition.subject())));
  }

  /**
   * Notes that association has confirmed the track. The alert waits for the track's first state.
   */
  public void confirm() {
    confirm(0);
  }

  /**
   * The same for a track whose id last ended at a time, which gives its alerts an id of their own.
   */
  public void confirm(long since) {
    track.confirmed = time;
    track.resumed = since;
  }

  /** Says that association has ended the track for good. */
  public void end() {
    end(0, time);
  }

  /** The same for a track that was confirmed with {@code since}, and may return until a time. */
  public void end(long since, long until) {
    announceConfirmation();
    announce(since, time, Status.ENDED, "the track has no more detections", until);
  }

  void announceConfirmation() {
    if (track.confirmed != Track.NEVER) {
      String message =
          track.resumed == 0 ? "the detections make a track" : "the target has been found again";
      announce(track.resumed, track.confirmed, Status.CONFIRMED, message, Track.NEVER);
      track.resumed = 0;
      track.confirmed = Track.NEVER;
    }
  }

  private void announce(long since, long at, Status status, String message, long until) {
    String id = Alert.id(model, target, Kind.TRACK, since);

    out.accept(
        new Alert(
            id, at, Kind.TRACK, status, NaN, message, null, state(), NaN, NaN, null, until, null));
  }

  /** Raises an alert at the first troubled step, and clears it after enough good ones. */
  void update(Kind kind, @Nullable String trouble, double cost, int clearAfter) {
    Track.OpenAlert open = track.alert(kind);
    if (open == null) {
      if (trouble != null) {
        track.setAlert(kind, new Track.OpenAlert(time, 0, cost));
        emit(kind, Status.RAISED, time, null, trouble, cost, NaN);
      }
      return;
    }
    int goodSteps = trouble == null ? open.goodSteps() + 1 : 0;
    double peak = cost > open.peakCost() || Double.isNaN(open.peakCost()) ? cost : open.peakCost();
    track.setAlert(kind, new Track.OpenAlert(open.since(), goodSteps, peak));
    if (goodSteps >= clearAfter) {
      clear(kind, cost, "good steps in a row: " + goodSteps);
    }
  }

  void clear(Kind kind, double cost, String why) {
    Track.OpenAlert open = track.alert(kind);
    if (open != null) {
      track.setAlert(kind, null);
      double peak = kind == Kind.CONSTRAINT ? open.peakCost() : NaN;
      emit(kind, Status.CLEARED, open.since(), null, why, cost, peak);
    }
  }

  void raise(SensorResidual sensor, String trouble) {
    sensor.since = time;
    emit(Kind.SENSOR, Status.RAISED, time, sensor.name, trouble, NaN, NaN);
  }

  void clear(SensorResidual sensor, String why) {
    if (sensor.isBlamed()) {
      emit(Kind.SENSOR, Status.CLEARED, sensor.since, sensor.name, why, NaN, NaN);
      sensor.since = Track.NEVER;
    }
  }

  /** Clears the sensors' alerts, and forgets the sensors. */
  void clearSensors(String why) {
    track.sensors.forEach(sensor -> clear(sensor, why));
    track.sensors = List.of();
  }

  private void emit(
      Kind kind,
      Status status,
      long since,
      @Nullable String sensor,
      String text,
      double cost,
      double peak) {
    String id = Alert.id(model, sensor == null ? target : target + '\0' + sensor, kind, since);
    double duration = status == Status.CLEARED ? (time - since) / 1e6 : NaN;
    out.accept(new Alert(id, time, kind, status, cost, text, sensor, state(), duration, peak));
  }

  private List<Double> state() {
    return Arrays.stream(track.estimate).boxed().toList();
  }

  /**
   * Says that a record has ended the track. A name may end many times, so each has an id of its
   * own.
   */
  public void lose() {
    announce(time, time, Status.ENDED, "its sensor says that the track has ended", Track.NEVER);
  }
}
