package io.risktrack.job.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Verdict;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.model.Stations;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;

/**
 * One model's metrics in one subtask. Labels are the model, a reason or a sensor: never a target.
 */
public final class ModelMetrics {
  /** The weight of one measurement in the running mean of the innovations. */
  private static final double SMOOTHING = 0.002;

  /** At most this many sensors have a count of alerts of their own, since "*" admits any name. */
  private static final int MOST_BLAMED = 1000;

  private final MetricGroup group;
  private final Map<String, Counter> blamed = new HashMap<>();
  private final Counter used;
  private final Counter estimates;
  private final Counter overrides;
  private final Counter breakdowns;
  private final Counter raised;

  private final Map<Reject.Reason, Counter> rejects;
  private final Map<String, double[]> consistency = new HashMap<>();
  private long lastTime = Track.NEVER;

  long tracks;
  long openAlerts;

  ModelMetrics(MetricGroup operator, Model model) {
    group = group(operator, model.name());
    used = group.counter("used");
    estimates = group.counter("estimates");
    overrides = group.counter("overrides");
    breakdowns = group.counter("breakdowns");
    raised = group.counter("alerts_raised");

    rejects = rejectCounters(group);
    group.gauge("live_tracks", () -> tracks);
    group.gauge("open_alerts", () -> openAlerts);
    group.gauge(
        "event_time_lag_seconds",
        () -> lastTime == Track.NEVER ? 0 : (System.currentTimeMillis() - lastTime / 1000) / 1e3);
    for (Station station : model.stations().all()) {
      double[] mean = {1};
      consistency.put(station.name(), mean);
      group.addGroup("sensor", station.name()).gauge("innovation_ratio", () -> mean[0]);
    }
  }

  /** Where all of the job's own metrics live. What reaches no model has the model `none`. */
  public static MetricGroup group(MetricGroup operator, String model) {
    return operator.addGroup("risktrack").addGroup("model", model);
  }

  public static Map<Reject.Reason, Counter> rejectCounters(MetricGroup group) {
    Map<Reject.Reason, Counter> counters = new EnumMap<>(Reject.Reason.class);
    for (Reject.Reason reason : Reject.Reason.values()) {
      counters.put(reason, group.addGroup("reason", JsonText.spelling(reason)).counter("rejects"));
    }
    return counters;
  }

  void estimate(TargetEstimate result) {
    estimates.inc();
    overrides.inc(result.estimate().verdict() == Verdict.OVERRIDDEN ? 1 : 0);
    lastTime = result.time();
  }

  void alert(Alert alert) {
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

  void reject(Reject.Reason reason) {
    requireNonNull(rejects.get(reason)).inc();
  }

  void used(Instrument instrument, double ratio) {
    used.inc();
    double[] mean = consistency.get(instrument.name());
    if (mean != null && !Double.isNaN(ratio)) {
      mean[0] += SMOOTHING * (ratio - mean[0]);
    }
  }
}
