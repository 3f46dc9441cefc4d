package io.risktrack.engine.stage;

import io.risktrack.association.model.OffsetPrior;
import io.risktrack.association.offset.OffsetReport;
import io.risktrack.association.tile.SensorNews;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.SensorEstimate;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Malformed;
import io.risktrack.track.Alert;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Makes records of what an area has to say of its sensors at one time. */
record SensorResults(Model model, String area, long time, StageOutput out) implements SensorNews {
  /** In sigmas of its prior. */
  private static final double IMPLAUSIBLE = 6;

  @Override
  public void jammed(String sensor, long since) {
    alert(
        sensor,
        Alert.Cause.JAMMED,
        since,
        Alert.Status.RAISED,
        "its scans have more detections of no target than association.budget.clutter allows, so"
            + " they start no tracks");
  }

  @Override
  public void jumped(OffsetReport report) {
    String sizes =
        named(report.sensor(), report.jumps(), report.jumps(), false).entrySet().stream()
            .map(
                jump ->
                    "its "
                        + jump.getKey()
                        + " offset has jumped by "
                        + Display.round(jump.getValue(), 2))
            .collect(Collectors.joining(", and "));
    alert(
        report.sensor(),
        Alert.Cause.OFFSET,
        report.time(),
        Alert.Status.RAISED,
        sizes + ", and is being learnt again");
  }

  @Override
  public void cleared(String sensor, Alert.Cause cause, long since, String why) {
    alert(sensor, cause, since, Alert.Status.CLEARED, why);
  }

  private void alert(
      String sensor, Alert.Cause cause, long since, Alert.Status status, String message) {
    if (model.hasSensorAlerts()) {
      out.alert(
          TargetAlert.ofSensor(model.name(), area, sensor, cause, status, since, time, message));
    }
  }

  @Override
  public void calibrated(OffsetReport report) {
    Station station = model.stations().find(report.sensor());
    List<OffsetPrior> priors = station == null ? List.of() : station.offsets();
    for (int i = 0; i < Math.min(priors.size(), report.offsets().length); i++) {
      if (priors.get(i).sigma() > 0
          && Math.abs(report.offsets()[i]) > IMPLAUSIBLE * priors.get(i).sigma()) {
        out.warning(
            model,
            "The %s offset that was learnt for the sensor %s is far beyond what its calibrate allows. Check the sensor's place and units"
                .formatted(priors.get(i).name(), Malformed.quote(report.sensor())));
      }
    }
    Map<String, Double> offset = named(report.sensor(), report.offsets(), report.sigmas(), true);
    if (!offset.isEmpty()) {
      out.sensor(
          new SensorEstimate(
              model.name(),
              report.sensor(),
              report.time(),
              offset,
              named(report.sensor(), report.sigmas(), report.sigmas(), false)));
    }
  }

  /**
   * The values whose mark is not 0, in the units of the sensor's records, and perhaps with the
   * stated offsets.
   */
  private Map<String, Double> named(String sensor, double[] values, double[] marks, boolean whole) {
    Station station = model.stations().find(sensor);
    Map<String, Double> named = new LinkedHashMap<>();
    List<OffsetPrior> priors = station == null ? List.of() : station.offsets();
    for (int i = 0; station != null && i < Math.min(values.length, priors.size()); i++) {
      if (marks[i] != 0) {
        named.put(
            priors.get(i).name(),
            station.calibration().scaleOf(i) * (values[i] + (whole ? priors.get(i).stated() : 0)));
      }
    }
    return named;
  }
}
