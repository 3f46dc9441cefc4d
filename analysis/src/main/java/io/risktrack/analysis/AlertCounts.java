package io.risktrack.analysis;

import io.risktrack.engine.stage.TargetStage;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.track.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The alerts about the constraint and the sensors that a model raises on a recording.
 *
 * @param alerting how many of the targets raised any
 */
public record AlertCounts(long steps, long raised, long targets, long alerting) {

  public static AlertCounts of(Model model, Recording recording) {
    TargetStage stage = new TargetStage(model, 0);
    List<String> raised = new ArrayList<>();
    Trial counter =
        new Trial() {
          @Override
          public void alert(TargetAlert result) {
            if (counts(result.alert())) {
              raised.add(result.target());
            }
          }
        };
    recording
        .targets()
        .forEach(
            (target, moments) ->
                Recording.follow(stage, target, moments, counter, (state, taken) -> true));
    return new AlertCounts(
        recording.steps(), raised.size(), recording.targets().size(), Set.copyOf(raised).size());
  }

  /** Whether an alert is one of those whose rate {@code false_alerts} sets. */
  public static boolean counts(Alert alert) {
    return alert.status() == Alert.Status.RAISED
        && (alert.kind() == Alert.Kind.CONSTRAINT || alert.cause() == Alert.Cause.DISAGREES);
  }

  /** The alerts for each step. */
  public double rate() {
    return (double) raised / steps;
  }
}
