package io.risktrack.track;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Raises and clears the alerts of one track, at the time of one step. */
public record TrackAlerts(
    String model, String target, Track track, long time, Consumer<Alert> out) {
  /** Clears every alert that is open. */
  public void clearAll(String why) {
    clear(Alert.Kind.CONSTRAINT, Double.NaN, why);
    clear(Alert.Kind.BREAKDOWN, Double.NaN, why);
    clearSensors(why);
  }

  /**
   * Notes that association has confirmed the track. The alert waits for the track's first state.
   */
  public void confirm() {
    track.confirmed = time;
  }

  /** Says that association has ended the track. */
  public void end() {
    announceConfirmation();
    announce(0, time, Alert.Status.ENDED, "the track has no more detections");
  }

  void announceConfirmation() {
    if (track.confirmed != Track.NEVER) {
      announce(0, track.confirmed, Alert.Status.CONFIRMED, "the detections make a track");
      track.confirmed = Track.NEVER;
    }
  }

  private void announce(long since, long at, Alert.Status status, String message) {
    out.accept(
        new Alert(
            Alert.id(model, target, Alert.Kind.TRACK, since),
            at,
            Alert.Kind.TRACK,
            status,
            Double.NaN,
            message,
            null,
            state(),
            Double.NaN,
            Double.NaN));
  }

  /** Raises an alert at the first troubled step, and clears it after enough good ones. */
  void update(Alert.Kind kind, @Nullable String trouble, double cost, int clearAfter) {
    Track.OpenAlert open = track.alert(kind);
    if (open == null) {
      if (trouble != null) {
        track.setAlert(kind, new Track.OpenAlert(time, 0, cost));
        out.accept(
            new Alert(
                Alert.id(model, target, kind, time),
                time,
                kind,
                Alert.Status.RAISED,
                cost,
                trouble,
                null,
                state(),
                Double.NaN,
                Double.NaN));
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

  void clear(Alert.Kind kind, double cost, String why) {
    Track.OpenAlert open = track.alert(kind);
    if (open != null) {
      track.setAlert(kind, null);
      double peak = kind == Alert.Kind.CONSTRAINT ? open.peakCost() : Double.NaN;
      out.accept(
          new Alert(
              Alert.id(model, target, kind, open.since()),
              time,
              kind,
              Alert.Status.CLEARED,
              cost,
              why,
              null,
              state(),
              (time - open.since()) / 1e6,
              peak));
    }
  }

  void raise(SensorResidual sensor, String trouble) {
    sensor.since = time;
    emit(sensor, Alert.Status.RAISED, trouble, Double.NaN);
  }

  void clear(SensorResidual sensor, String why) {
    if (sensor.isBlamed()) {
      emit(sensor, Alert.Status.CLEARED, why, (time - sensor.since) / 1e6);
      sensor.since = Track.NEVER;
    }
  }

  /** Clears the sensors' alerts, and forgets the sensors. */
  void clearSensors(String why) {
    track.sensors.forEach(sensor -> clear(sensor, why));
    track.sensors = List.of();
  }

  private void emit(SensorResidual sensor, Alert.Status status, String message, double duration) {
    String id = Alert.id(model, target + '\0' + sensor.name, Alert.Kind.SENSOR, sensor.since);
    out.accept(
        new Alert(
            id,
            time,
            Alert.Kind.SENSOR,
            status,
            Double.NaN,
            message,
            sensor.name,
            state(),
            duration,
            Double.NaN));
  }

  private List<Double> state() {
    return Arrays.stream(track.estimate).boxed().toList();
  }

  /**
   * Says that a record has ended the track. A name may end many times, so each has an id of its
   * own.
   */
  public void lose() {
    announce(time, time, Alert.Status.ENDED, "its sensor says that the track has ended");
  }
}
