package io.risktrack.flink.operator;

import static java.util.Objects.requireNonNull;

import io.risktrack.filter.Verdict;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reject;
import io.risktrack.sensor.Instrument;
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

  final AlertMetrics alerts;
  private final Counter used;
  private final Counter estimates;
  private final Counter overrides;

  private final Map<Reject.Reason, Counter> rejects;
  private final Map<String, double[]> consistency = new HashMap<>();
  private long lastTime = Track.NEVER;

  long tracks;
  long openAlerts;

  ModelMetrics(MetricGroup operator, Model model) {
    MetricGroup group = group(operator, model.name());
    used = group.counter("used");
    estimates = group.counter("estimates");
    overrides = group.counter("overrides");
    alerts = new AlertMetrics(group);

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

  static Map<Reject.Reason, Counter> rejectCounters(MetricGroup group) {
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
