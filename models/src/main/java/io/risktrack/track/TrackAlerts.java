package io.risktrack.track;

import static java.lang.Double.NaN;

import io.risktrack.track.Alert.Kind;
import io.risktrack.track.Alert.Status;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Raises and clears the alerts of one track, at the time of one step. */
public record TrackAlerts(
    String model, String target, Track track, long time, Consumer<Alert> out) {
  /** Clears every alert that is open, but for that of a silence, which outlasts a track. */
  public void clearAll(String why) {
    clear(Kind.CONSTRAINT, NaN, why);
    clear(Kind.BREAKDOWN, NaN, why);
    clearSensors(why);
    Conditions conditions = new Conditions(model, target, track, time, out);
    track.conditions.stream()
        .filter(open -> open.kind() != Kind.SILENCE)
        .forEach(open -> conditions.clear(open, why));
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
        emit(kind, Status.RAISED, time, null, trouble, cost, NaN, null);
      }
      return;
    }
    int goodSteps = trouble == null ? open.goodSteps() + 1 : 0;
    track.setAlert(kind, new Track.OpenAlert(open.since(), goodSteps, open.peakWith(cost)));
    if (goodSteps >= clearAfter) {
      clear(kind, cost, "good steps in a row: " + goodSteps);
    }
  }

  /** Raises the constraint's alert. */
  void raise(Manoeuvre.Account account, double cost) {
    track.setAlert(Kind.CONSTRAINT, new Track.OpenAlert(time, 0, cost));
    emit(Kind.CONSTRAINT, Status.RAISED, time, null, account.message(), cost, NaN, account);
  }

  /** Takes note of a step's cost, if that alert is open. */
  void note(double cost) {
    Track.OpenAlert open = track.alert(Kind.CONSTRAINT);
    if (open != null) {
      track.setAlert(Kind.CONSTRAINT, new Track.OpenAlert(open.since(), 0, open.peakWith(cost)));
    }
  }

  /** A constraint's clearing tells of its whole event. */
  void clear(Kind kind, double cost, String why) {
    Track.OpenAlert open = track.alert(kind);
    if (open != null) {
      track.setAlert(kind, null);
      History history = kind == Kind.CONSTRAINT ? track.history : null;
      Manoeuvre.Account account =
          history == null || history.event == null ? null : history.event.account(history.last);
      emit(
          kind,
          Status.CLEARED,
          open.since(),
          null,
          account == null ? why : account.message() + "; " + why,
          cost,
          kind == Kind.CONSTRAINT ? open.peakCost() : NaN,
          account);
    }
  }

  void raise(SensorResidual sensor, String trouble) {
    sensor.since = time;
    emit(Kind.SENSOR, Status.RAISED, time, sensor.name, trouble, NaN, NaN, null);
  }

  void clear(SensorResidual sensor, String why) {
    if (sensor.isBlamed()) {
      emit(Kind.SENSOR, Status.CLEARED, sensor.since, sensor.name, why, NaN, NaN, null);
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
      double peak,
      Manoeuvre.@Nullable Account account) {
    String id = Alert.id(model, sensor == null ? target : target + '\0' + sensor, kind, since);
    double duration = status == Status.CLEARED ? (time - since) / 1e6 : NaN;
    Alert.Cause cause =
        switch (kind) {
          case CONSTRAINT -> account == null ? Alert.Cause.BOUND : account.cause();
          case SENSOR -> Alert.Cause.DISAGREES;
          default -> null;
        };
    out.accept(
        new Alert(
            id,
            time,
            kind,
            status,
            cost,
            text,
            sensor,
            state(),
            duration,
            peak,
            cause,
            Track.NEVER,
            account == null ? null : account.change()));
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
