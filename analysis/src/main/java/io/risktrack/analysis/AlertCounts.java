package io.risktrack.analysis;

import io.risktrack.filter.Estimate;
import io.risktrack.formats.model.Model;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.Tracker;
import java.util.HashSet;
import java.util.Set;

/**
 * The alerts about the constraint and the sensors that a model raises on a recording.
 *
 * @param alerting how many of the targets raised any
 */
public record AlertCounts(long steps, long raised, long targets, long alerting) {
  public static AlertCounts of(Model model, Recording recording) {
    Tracker tracker = model.newTracker();
    Set<String> alerting = new HashSet<>();
    long[] raised = {0};
    recording
        .targets()
        .forEach(
            (target, moments) -> {
              Track track = new Track();
              Tracker.Listener listener =
                  new Tracker.Listener() {
                    @Override
                    public void estimate(long time, Estimate estimate) {}

                    @Override
                    public void alert(Alert alert) {
                      if (counts(alert)) {
                        raised[0]++;
                        alerting.add(target);
                      }
                    }
                  };
              moments.forEach(
                  moment ->
                      tracker.step(
                          track, target, moment.time(), moment.measurements(model), listener));
            });
    return new AlertCounts(
        recording.steps(), raised[0], recording.targets().size(), alerting.size());
  }

  /** Whether an alert is one of those whose rate {@code false_alerts} sets. */
  public static boolean counts(Alert alert) {
    return alert.status() == Alert.Status.RAISED && alert.kind() != Alert.Kind.BREAKDOWN;
  }

  /** The alerts for each step. */
  public double rate() {
    return (double) raised / steps;
  }
}
