package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.sensor.Place;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Four passive stations, 40 km from a centre, each take a bearing and an elevation good to 0.2°
 * every 10 s for 5 minutes. An aircraft starts within 60 km, at 3 to 11 km up, and flies straight
 * at 120 to 250 m/s.
 */
public final class AirStudy {
  private static final String MODEL =
      """
      motion: {type: constant-velocity, dimensions: 3, noise: 0.05}
      sensors: {"*": {type: bearing, sigma: {bearing: 0.2, elevation: 0.2}}}
      prior: {type: first-measurement, speed: 200, vertical_speed: 10}
      filter: {type: %s}
      """;

  private AirStudy() {}

  public static ObserverStudy of(String filter, int runs, long seed) {
    Sampler sampler = new Sampler(seed);
    Trials trials = new Trials(MODEL.formatted(filter), sampler);
    List<Trials.Look> stations =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    new Trials.Look(
                        trials.instruments().get(0), Place.ORIGIN.toward(90.0 * i, 40_000)))
            .toList();
    for (int i = 0; i < runs; i++) {
      Place start = Place.ORIGIN.toward(sampler.uniform(0, 360), sampler.uniform(0, 60_000));
      Place velocity = Place.ORIGIN.toward(sampler.uniform(0, 360), sampler.uniform(120, 250));
      trials.run(
          new double[] {
            start.x(), start.y(), sampler.uniform(3000, 11_000), velocity.x(), velocity.y(), 0
          },
          new double[] {1e12, 1e12, 1e12, 4e4, 4e4, 100},
          31,
          10,
          k -> stations);
    }
    return trials.result();
  }

  public static Table table(int runs) {
    Table table = ObserverStudy.emptyTable("Filter");
    for (String filter : List.of("kalman", "central-difference", "particle")) {
      of(filter, runs, 1).addTo(table, "`" + filter + "`");
    }
    return table;
  }
}
