package io.risktrack.analysis.study;

import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Matrices;
import io.risktrack.score.Errors;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.List;

/** What the `volterra` filter loses by a window of 64 steps, against one as long as the track. */
public final class WindowStudy {
  private static final int STEPS = 400;
  private static final String MODEL =
      """
      state: [a]
      motion: {type: gaussian-process, kernel: %s}
      sensors: {s: {type: linear, fields: [z], matrix: [[1]], noise: [[1]]}}
      filter: {type: volterra, window: %d}
      risk: {theta: 0.3, weight: [[1]]}
      """;

  private WindowStudy() {}

  /** The RMS and the largest difference of the estimates. The signal's variance is about 1. */
  public static Errors difference(String kernel) {
    Model exact = Run.model(MODEL.formatted(kernel, STEPS));
    Run whole = new Run(exact.newTracker(), 0);
    Run windowed = new Run(Run.model(MODEL.formatted(kernel, 64)).newTracker(), 0);
    Errors errors = new Errors();
    new Simulator(exact, Scenario.calm(1, STEPS, 1, 1))
        .run(
            truth -> {},
            row -> {
              Measurement measurement =
                  Measurement.of(exact.stations().instruments().get(0), Place.ORIGIN, row.get("z"));
              errors.add(
                  Matrices.column(
                      whole.step(row.time() / 1e6, measurement)[0]
                          - windowed.step(row.time() / 1e6, measurement)[0]),
                  null);
            });
    return errors;
  }

  public static Table table() {
    Table table = new Table("Kernel", "RMS difference", "Largest");
    for (String kernel :
        List.of(
            "{type: moving-average, coefficients: [0.8, 0.6]}",
            "{type: autoregressive, coefficient: 0.99}",
            "{type: matern32, length: 10}",
            "{type: matern32, length: 100}",
            "{type: fractional-noise, hurst: 0.7}",
            "{type: fractional-noise, hurst: 0.9}")) {
      Errors errors = difference(kernel);
      table.add(
          "`" + kernel + "`",
          Display.format("%.1e", errors.rms()),
          Display.format("%.1e", errors.quantile(1)));
    }
    return table;
  }
}
