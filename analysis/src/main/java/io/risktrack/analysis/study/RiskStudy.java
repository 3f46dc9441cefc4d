package io.risktrack.analysis.study;

import static java.util.Objects.requireNonNull;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Table;
import io.risktrack.analysis.simulate.BuiltInScenario;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.text.Display;
import io.risktrack.math.Matrices;
import io.risktrack.score.Errors;
import io.risktrack.sensor.Measurement;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where theta, the constraint and heavy tails help, and where they cost. */
public final class RiskStudy {
  private static final int STEPS = 300;
  private static final int SETTLE = 30;
  private static final String POSITIONS =
      """
      motion: {type: constant-velocity, noise: %s}
      sensors: {fix: {type: position, sigma: 25}}
      prior: {type: first-measurement, speed: 8}
      %s
      """;

  private RiskStudy() {}

  /** A model's errors on a simulation of another, after each track's first steps. */
  public static Errors errors(Model model, Model world, Scenario scenario) {
    Map<String, List<Row>> truth = new HashMap<>();
    Recording recording =
        Recording.simulate(
            model,
            rows ->
                new Simulator(world, scenario)
                    .run(
                        row -> truth.computeIfAbsent(row.target(), t -> new ArrayList<>()).add(row),
                        rows));
    Errors errors = new Errors();
    Tracker tracker = model.newTracker();
    recording
        .targets()
        .forEach(
            (target, moments) -> {
              Run run = new Run(tracker, errors.count());
              for (int k = 0; k < moments.size(); k++) {
                double[] estimate =
                    run.step(
                        moments.get(k).time() / 1e6,
                        moments.get(k).measurements(model).toArray(Measurement[]::new));
                Row row = requireNonNull(truth.get(target)).get(k);
                if (k >= SETTLE) {
                  errors.add(
                      Matrices.column(estimate[0] - row.get(Row.X), estimate[1] - row.get(Row.Y)),
                      null);
                }
              }
            });
    return errors;
  }

  /** RMS and 99th percentile, in metres, with a 25 m fix every 2 s and a true noise of 0.01. */
  public static Table risk(int targets) {
    Model world = Run.model(POSITIONS.formatted(0.01, ""));
    Scenario calm = Scenario.calm(targets, STEPS, 2, 1);
    Table table = new Table("Setting", "Calm", "One hard turn", "Noise set 100 times too low");
    for (String setting :
        List.of(
            "risk: {theta: 0}",
            "risk: {theta: 0.3}",
            "risk: {theta: 0.7}",
            "constraint: {mode: mixed}",
            "constraint: {mode: mixed, mu: 0.9}",
            "constraint: {mode: mixed, credit: 3}",
            "constraint: {mode: minimax}")) {
      Model right = Run.model(POSITIONS.formatted(0.01, setting));
      Model stiff = Run.model(POSITIONS.formatted(0.0001, setting));
      table.add(
          "`" + setting + "`",
          cell(errors(right, world, calm)),
          cell(errors(right, world, calm.withManoeuvres(1))),
          cell(errors(stiff, world, calm)));
    }
    return table;
  }

  private static String cell(Errors errors) {
    return Display.format("%.1f / %.0f", errors.rms(), errors.quantile(0.99));
  }

  /** The RMS error of three stations' bearings with these tails, when a share of them is random. */
  public static double withOutliers(String filter, String tails, double share, int targets) {
    String text =
        BuiltInScenario.PASSIVE
            .model(true)
            .text()
            .replaceAll("constraint:.*", "")
            .replace("type: range-bank", "type: " + filter);
    return errors(
            Run.model(text.replace("}}", "}" + tails + "}")),
            Run.model(text),
            Scenario.calm(targets, STEPS / 2, 2, 1).withOutliers(share))
        .rms();
  }

  public static Table outliers(int targets) {
    Table table =
        new Table(
            "Filter", "Sensors", "Clean, m", "10% random, m", "Ratio to the clean Gaussian run");
    for (String filter : List.of("range-bank", "particle")) {
      double plain = withOutliers(filter, "", 0, targets);
      for (String tails : List.of("", ", tails: 4", ", gate: 4")) {
        double dirty = withOutliers(filter, tails, 0.1, targets);
        table.add(
            filter,
            tails.isEmpty() ? "Gaussian" : "`" + tails.substring(2) + "`",
            withOutliers(filter, tails, 0, targets),
            dirty,
            dirty / plain);
      }
    }
    return table;
  }
}
