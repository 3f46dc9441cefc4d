package io.risktrack.engine.guess;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.DifferenceSensor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A model for a log of ranges, or of their differences, with no direction and no position. */
final class DistanceGuess {
  private static final int SAMPLE = 100_000;

  /** By target and sensor, the values in time. */
  private final Map<List<String>, List<Sample>> runs = new HashMap<>();

  private final DoubleSummaryStatistics heights = new DoubleSummaryStatistics();
  private int count;
  private String type = "";
  private boolean arrivals;

  /** Takes a row that places neither its target nor a direction. */
  void add(Row row) {
    boolean placed = row.has(Row.SENSOR_X) || row.has(Row.SENSOR_LAT);
    String field = row.has(DifferenceSensor.FIELD) ? DifferenceSensor.FIELD : Row.RANGE;
    arrivals |= placed && !row.has(field);
    if (placed && row.has(field) && row.target() != null && count++ < SAMPLE) {
      type = field.replace('_', '-');
      String sensor =
          row.sensor()
              + " "
              + row.reference()
              + " "
              + row.get("reference_x")
              + " "
              + row.get(Row.SENSOR_X)
              + " "
              + row.get(Row.SENSOR_Y);
      runs.computeIfAbsent(List.of(row.target(), sensor), key -> new ArrayList<>())
          .add(
              new Sample(
                  row.target(), sensor, row.time(), Place.ORIGIN, new double[] {row.get(field)}));
      DoubleStream.of(row.get("sensor_z"), row.get(Row.SENSOR_ALTITUDE))
          .filter(Double::isFinite)
          .forEach(heights);
    }
  }

  /** Whether some rows have only a time and a sensor's place, or a difference of times. */
  boolean mayBeArrivals() {
    return arrivals;
  }

  /** Empty if the log has no such rows. */
  Optional<String> text(String origin) {
    List<List<Sample>> sorted =
        runs.values().stream()
            .map(run -> run.stream().sorted(Comparator.comparingLong(Sample::time)).toList())
            .toList();
    double sigma = RunStatistics.sigma(sorted, 0, 0, 0.05, 1);
    // Over ten of one sensor's values, noise hardly shows in the rate.
    double speed =
        Math.max(
            0.5,
            RunStatistics.quantile(
                    sorted.stream()
                        .flatMapToDouble(
                            run ->
                                IntStream.range(10, run.size())
                                    .mapToDouble(
                                        i ->
                                            Math.max(
                                                    0,
                                                    Math.abs(
                                                            run.get(i).values()[0]
                                                                - run.get(i - 10).values()[0])
                                                        - 3 * sigma)
                                                * Times.SECOND
                                                / (run.get(i).time() - run.get(i - 10).time()))),
                    0.9,
                    1)
                .orElse(1));
    double lively = Math.min(0.3 * speed * speed, Math.max(10, speed / 4));
    return runs.isEmpty()
        ? Optional.empty()
        : Optional.of(
            ModelGuess.motion(lively / 20, lively, "[20, 20]", heights.getMax() > heights.getMin())
                + "sensors:\n  \"*\": {type: "
                + type
                + ", sigma: "
                + Display.round(sigma, 2)
                + "}\nprior: {type: first-measurement, speed: "
                + Display.round(speed, 2)
                + "}\nfilter: {type: imm}\n"
                + origin);
  }
}
