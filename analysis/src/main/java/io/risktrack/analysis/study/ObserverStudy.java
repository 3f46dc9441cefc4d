package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.sensor.Place;
import java.util.List;

/**
 * One observer at 8 m/s changes course every ten minutes, and takes a bearing good to 1.5° every 20
 * s for 40 minutes. The target starts 1 to 25 km away, at 2 to 6 m/s on any course.
 *
 * @param error the RMS of the last position's error, in metres
 * @param bound the RMS of each run's Cramér–Rao bound
 * @param normalised the RMS of each run's error over its own bound
 * @param diverged the share of runs whose error is over five times their bound
 */
public record ObserverStudy(double error, double bound, double normalised, double diverged) {
  private static final int STEPS = 121;
  private static final double INTERVAL = 20;
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.00001}
      sensors: {sonar: {type: bearing, sigma: 1.5}}
      prior: {type: first-measurement, speed: 4, range: [1000, 25000]}
      filter: %s
      """;

  /** The filter is written as in a model file. */
  public static ObserverStudy of(String filter, int runs, long seed) {
    Sampler sampler = new Sampler(seed);
    Trials trials = new Trials(MODEL.formatted(filter), sampler);
    for (int i = 0; i < runs; i++) {
      double bearing = sampler.uniform(0, 360);
      Place start = Place.ORIGIN.toward(bearing, sampler.uniform(1000, 25_000));
      Place velocity = Place.ORIGIN.toward(sampler.uniform(0, 360), sampler.uniform(2, 6));
      Place[] observer = {Place.ORIGIN};
      // The bound gets the filter's own prior.
      trials.run(
          new double[] {start.x(), start.y(), velocity.x(), velocity.y()},
          new double[] {4.8e7, 4.8e7, 16, 16},
          STEPS,
          INTERVAL,
          k -> {
            observer[0] =
                k == 0
                    ? observer[0]
                    : observer[0].toward(
                        bearing + ((k - 1) / 30 % 2 == 0 ? 70 : -70), 8 * INTERVAL);
            return List.of(new Trials.Look(trials.instruments().get(0), observer[0]));
          });
    }
    return trials.result();
  }

  public static Table table(int runs) {
    Table table = emptyTable("Filter");
    for (String filter : List.of("{type: range-bank}", "{type: particle}")) {
      of(filter, runs, 1).addTo(table, "`" + filter + "`");
    }
    return table;
  }

  static Table emptyTable(String rows) {
    return new Table(
        rows,
        "RMS error at the end, m",
        "Cramér–Rao bound, m",
        "Ratio",
        "Ratio, run by run",
        "Diverged");
  }

  void addTo(Table table, String row) {
    table.add(row, error, bound, error / bound, normalised, Table.percent(diverged));
  }
}
