package io.risktrack.formats.output;

import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An alert with what it is of.
 *
 * @param components the names in the alert's state; empty if its model is no longer known
 * @param frame the frame that its x and y are in, if that is tied to the globe
 */
public record TargetAlert(
    String model, String target, Alert alert, List<String> components, @Nullable Frame frame) {
  /**
   * An alert about a sensor, and no one target. A raising is dated {@code since}, and a clearing
   * {@code until}.
   */
  public static TargetAlert ofSensor(
      String model,
      String area,
      String sensor,
      Alert.Cause cause,
      Alert.Status status,
      long since,
      long until,
      String message) {
    String target = "sensor/" + sensor;
    boolean raised = status == Alert.Status.RAISED;
    Alert alert =
        new Alert(
            Alert.id(model, area + '\0' + target + '\0' + cause, Alert.Kind.SENSOR, since),
            raised ? since : until,
            Alert.Kind.SENSOR,
            status,
            Double.NaN,
            message,
            sensor,
            List.of(),
            raised ? Double.NaN : (until - since) / 1e6,
            Double.NaN,
            cause,
            Track.NEVER,
            null);
    return new TargetAlert(model, target, alert, List.of(), null);
  }

  /**
   * The target's state by name. It is empty if it is unknown, or was stored by another kind of
   * model.
   */
  public Map<String, Double> state() {
    Map<String, Double> state = new LinkedHashMap<>();
    for (int i = 0; components.size() == alert.state().size() && i < components.size(); i++) {
      state.put(components.get(i), alert.state().get(i));
    }
    return Collections.unmodifiableMap(state);
  }

  /** Where on the globe the target is, if that is known. */
  public Frame.@Nullable LatLon latLon() {
    Map<String, Double> state = state();
    Double x = state.get(Row.X);
    Double y = state.get(Row.Y);
    return frame == null || x == null || y == null ? null : frame.unproject(x, y);
  }

  /** The cause as records spell it. */
  public @Nullable String cause() {
    Alert.Cause cause = alert.cause();
    return cause == null ? null : JsonText.spelling(cause);
  }

  /** The time after which an ended id never returns, as records spell it. */
  public @Nullable String until() {
    return alert.until() == Track.NEVER ? null : Times.format(alert.until());
  }

  /** The label that an alert of the kind identity is about. */
  public @Nullable String identity() {
    return alert.detail() instanceof Alert.Identity identity ? identity.label() : null;
  }

  public Alert.@Nullable Change change() {
    return alert.detail() instanceof Alert.Change change ? change : null;
  }

  public Alert.@Nullable Crossing crossing() {
    return alert.detail() instanceof Alert.Crossing crossing ? crossing : null;
  }
}
