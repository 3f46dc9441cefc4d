package io.risktrack.engine;

import io.risktrack.track.Alert;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An alert, with the fields of a record on the alerts topic. A number that does not apply is NaN.
 *
 * @param id the same for an alert's raising and its clearing
 * @param sensor the one that an alert of that kind is about
 * @param worstCaseCost what the filter's own estimate would cost
 * @param peakCost of a constraint's clearing, the highest cost since the raising
 * @param duration of a clearing, the seconds since the raising
 * @param state the target's latest estimate, by component; empty if it has had none
 * @param until of a track's end, the time after which its id never returns
 * @param detail what only its kind has: a label, a change or a zone's crossing
 */
public record AlertRecord(
    String id,
    String model,
    String target,
    Instant time,
    Alert.Kind kind,
    Alert.Status status,
    @Nullable String sensor,
    double worstCaseCost,
    double peakCost,
    double duration,
    Map<String, Double> state,
    double lat,
    double lon,
    String message,
    Alert.@Nullable Cause cause,
    @Nullable Instant until,
    Alert.@Nullable Detail detail) {

  /** An alert with no cause, which ends no id that may return. */
  public AlertRecord(
      String id,
      String model,
      String target,
      Instant time,
      Alert.Kind kind,
      Alert.Status status,
      @Nullable String sensor,
      double worstCaseCost,
      double peakCost,
      double duration,
      Map<String, Double> state,
      double lat,
      double lon,
      String message) {
    this(
        id,
        model,
        target,
        time,
        kind,
        status,
        sensor,
        worstCaseCost,
        peakCost,
        duration,
        state,
        lat,
        lon,
        message,
        null,
        null,
        null);
  }
}
