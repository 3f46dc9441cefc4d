package io.risktrack.engine.guess;

import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Quantile;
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
      String reference = row.reference() + " " + row.get("reference_x");
      String place = row.get(Row.SENSOR_X) + " " + row.get(Row.SENSOR_Y);
      String sensor = row.sensor() + " " + reference + " " + place;
      double[] values = {row.get(field)};
      runs.computeIfAbsent(List.of(row.target(), sensor), key -> new ArrayList<>())
          .add(new Sample(row.target(), sensor, row.time(), Place.ORIGIN, values));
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
    if (runs.isEmpty()) {
      return Optional.empty();
    }
    List<List<Sample>> sorted = List.copyOf(runs.values());
    sorted.forEach(run -> run.sort(Comparator.comparingLong(Sample::time)));
    double sigma = RunStatistics.sigma(sorted, 0, 0, 0.05, 1);
    DoubleStream rates = sorted.stream().flatMapToDouble(run -> rates(run, sigma));
    double speed = Math.max(0.5, Quantile.of(rates, 0.9, 1).orElse(1));
    double lively = Math.min(0.3 * speed * speed, Math.max(10, speed / 4));
    return Optional.of(
        ModelGuess.motion(lively / 20, lively, "[20, 20]", heights.getMax() > heights.getMin())
            + "sensors:\n  \"*\": {type: %s, sigma: %s}\n".formatted(type, Display.round(sigma, 2))
            + "prior: {type: first-measurement, speed: %s}\n".formatted(Display.round(speed, 2))
            + "filter: {type: imm}\n"
            + origin);
  }

  /** Over ten of one sensor's values, noise hardly shows in the rate. */
  private static DoubleStream rates(List<Sample> run, double sigma) {
    DoubleStream.Builder rates = DoubleStream.builder();
    for (int i = 10; i < run.size(); i++) {
      double change = Math.abs(run.get(i).values()[0] - run.get(i - 10).values()[0]);
      double beyondNoise = Math.max(0, change - 3 * sigma);
      rates.add(beyondNoise * Times.SECOND / (run.get(i).time() - run.get(i - 10).time()));
    }
    return rates.build();
  }
}
