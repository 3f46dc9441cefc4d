package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Sampler;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.report.Measurements;
import io.risktrack.sensor.spatial.Earth;
import java.util.Arrays;
import java.util.List;

/**
 * One observer holds its course at 5 m/s. Every 10 s for 30 minutes it takes a bearing good to
 * 0.5°, and hears a tone of about 300 Hz to 0.02 Hz. The target starts 3 to 8 km away, and crosses
 * ahead at 4 to 8 m/s.
 */
public final class ToneStudy {
  private static final double INTERVAL = 10;
  private static final Place VELOCITY = new Place(0, 5);
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.000001}
      sensors: {sonar: {type: bearing, %s}}
      prior: {type: first-measurement, speed: 6, range: [500, 30000]}
      """;

  private ToneStudy() {}

  public static ObserverStudy of(boolean tone, int runs, long seed) {
    Sampler sampler = new Sampler(seed);
    Trials trials =
        new Trials(
            MODEL.formatted(
                tone ? "wave_speed: 1500, sigma: {bearing: 0.5, frequency: 0.02}" : "sigma: 0.5"),
            sampler);
    Instrument still = trials.instruments().get(0);
    Instrument sonar = still.with(Measurements.mounted(still.sensor(), VELOCITY, Earth.FLAT));
    for (int i = 0; i < runs; i++) {
      Place start = Place.ORIGIN.toward(sampler.uniform(-70, -20), sampler.uniform(3000, 8000));
      Place velocity = Place.ORIGIN.toward(sampler.uniform(40, 80), sampler.uniform(4, 8));
      double[] state = {
        start.x(), start.y(), velocity.x(), velocity.y(), sampler.uniform(250, 350)
      };
      int size = tone ? 5 : 4;
      trials.run(
          Arrays.copyOf(state, size),
          Arrays.copyOf(new double[] {5e7, 5e7, 36, 36, 1e4}, size),
          181,
          INTERVAL,
          k -> List.of(new Trials.Look(sonar, new Place(0, VELOCITY.y() * INTERVAL * k))));
    }
    return trials.result();
  }

  public static Table table(int runs) {
    Table table = ObserverStudy.emptyTable("Measured");
    of(false, runs, 1).addTo(table, "Bearings");
    of(true, runs, 1).addTo(table, "Bearings and a tone");
    return table;
  }
}
