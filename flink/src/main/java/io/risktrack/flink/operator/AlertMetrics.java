package io.risktrack.flink.operator;

import io.risktrack.formats.model.Stations;
import io.risktrack.track.Alert;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/** Counts the alerts that one model raises in one subtask. */
public final class AlertMetrics {
  /** At most this many sensors have a count of alerts of their own, since "*" admits any name. */
  private static final int MOST_BLAMED = 1000;

  private final MetricGroup group;
  private final Map<String, Counter> blamed = new HashMap<>();
  private final Counter breakdowns;
  private final Counter raised;

  public AlertMetrics(MetricGroup group) {
    this.group = group;
    breakdowns = group.counter("breakdowns");
    raised = group.counter("alerts_raised");
  }

  public void count(Alert alert) {
    if (alert.status() == Alert.Status.RAISED) {
      raised.inc();
      breakdowns.inc(alert.kind() == Alert.Kind.BREAKDOWN ? 1 : 0);
      String sensor = alert.sensor();
      if (sensor != null) {
        blamed
            .computeIfAbsent(
                blamed.size() < MOST_BLAMED || blamed.containsKey(sensor) ? sensor : Stations.ANY,
                name -> group.addGroup("sensor", name).counter("sensor_alerts"))
            .inc();
      }
    }
  }
}
