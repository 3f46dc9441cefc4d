package io.risktrack.track;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Raises and clears, at one time, the alerts of a track that its filter has no part in: those of
 * its label, its silence and its zones.
 */
public record Conditions(String model, String target, Track track, long time, Consumer<Alert> out) {
  /** Says what is now wrong with the target's label, if anything. */
  public void identity(@Nullable String label, Alert.@Nullable Cause cause) {
    Condition open = track.condition(Alert.Kind.IDENTITY, null);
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
      raise(
          new Condition(Alert.Kind.IDENTITY, label, cause, time, 0),
          message.formatted(label),
          new Alert.Identity(label));
    }
  }

  /** Whether a track has steps, and no alert yet for their having stopped. */
  public static boolean mayFallSilent(Track track) {
    return track.isStarted() && track.condition(Alert.Kind.SILENCE, null) == null;
  }

  /**
   * The target has had no step until now. The alert is dated so many microseconds after its last.
   */
  public void silence(long patience) {
    if (mayFallSilent(track) && time - track.time > patience) {
      raise(
          new Condition(Alert.Kind.SILENCE, "", null, track.time + patience, 0),
          "nothing has been heard of the target for "
              + BigDecimal.valueOf(patience, 6).stripTrailingZeros().toPlainString()
              + " s",
          null);
    }
  }

  public void endSilence(String why) {
    Condition open = track.condition(Alert.Kind.SILENCE, null);
    if (open != null) {
      new Conditions(model, target, track, Math.max(time, open.since()), out).clear(open, why);
    }
  }

  /** The names of the zones whose alerts are open. */
  public List<String> zones() {
    return track.conditions.stream()
        .filter(open -> open.kind() == Alert.Kind.ZONE)
        .map(Condition::subject)
        .toList();
  }

  /** The target has crossed a zone's edge, or could. */
  public void threaten(Alert.Crossing crossing, String message) {
    Condition open = track.condition(Alert.Kind.ZONE, crossing.zone());
    if (open == null) {
      raise(new Condition(Alert.Kind.ZONE, crossing.zone(), null, time, 0), message, crossing);
    } else {
      replace(open, open.after(0));
    }
  }

  /** The target could not. The alert clears after so many such steps in a row. */
  public void spare(String zone, int clearAfter, String why) {
    Condition open = track.condition(Alert.Kind.ZONE, zone);
    if (open != null && open.goodSteps() + 1 >= clearAfter) {
      clear(open, why);
    } else if (open != null) {
      replace(open, open.after(open.goodSteps() + 1));
    }
  }

  private void replace(Condition open, Condition next) {
    track.conditions =
        track.conditions.stream().map(each -> each.equals(open) ? next : each).toList();
  }

  private void raise(Condition condition, String message, Alert.@Nullable Detail detail) {
    track.conditions = Stream.concat(track.conditions.stream(), Stream.of(condition)).toList();
    emit(condition, Alert.Status.RAISED, message, detail);
  }

  void clear(Condition open, String why) {
    track.conditions = track.conditions.stream().filter(other -> !other.equals(open)).toList();
    emit(
        open,
        Alert.Status.CLEARED,
        why,
        switch (open.kind()) {
          case IDENTITY -> new Alert.Identity(open.subject());
          case ZONE -> new Alert.Crossing(open.subject(), Double.NaN, List.of());
          default -> null;
        });
  }

  private void emit(
      Condition condition, Alert.Status status, String message, Alert.@Nullable Detail detail) {
    boolean raised = status == Alert.Status.RAISED;
    out.accept(
        new Alert(
            Alert.id(
                model, target + '\0' + condition.subject(), condition.kind(), condition.since()),
            raised ? condition.since() : time,
            condition.kind(),
            status,
            Double.NaN,
            message,
            null,
            Arrays.stream(track.estimate).boxed().toList(),
            raised ? Double.NaN : (time - condition.since()) / 1e6,
            Double.NaN,
            condition.cause(),
            Track.NEVER,
            detail));
  }
}
