package io.risktrack.analysis.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.AlertCounts;
import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.motion.MarkovChain;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunerTest {
  private static final String FIX = "sensors: {fix: {type: position, sigma: 20}}\n";

  @TempDir Path folder;

  private final List<String> remarks = new ArrayList<>();

  private ModelText tune(
      Simulated run, String model, Tuner.Objective againstTruth, double alertRate)
      throws IOException {
    try (LogSet log = Simulated.open(run.log());
        LogSet truth = Simulated.open(run.truth())) {
      Recording recording = Recording.read(log, Simulated.parse(model), 200_000, remarks::add);
      GroundTruth known =
          againstTruth == null ? null : GroundTruth.read(truth, recording.model(), remarks::add);
      return new Tuner(
              recording,
              text -> Recording.read(log, text.parse(), Integer.MAX_VALUE, remark -> {}),
              known,
              table -> {},
              remarks::add)
          .tune(
              Objects.requireNonNullElse(againstTruth, Tuner.Objective.MEAN),
              alertRate,
              Double.NaN);
    }
  }

  @Test
  void tuneRecoversAChainsValuesAndChangesNothingButNumbers() throws IOException {
    String chain =
        """
        state: [level]   # the level
        motion:
          type: markov-chain
          values: [[%s], [%s], [%s]]
          transition: [[0.9, 0.05, 0.05], [0.1, 0.8, 0.1], [0, 0.1, 0.9]]
        sensors: {s: {type: linear, fields: [z], matrix: [[2]], noise: [[%s]]}}
        """;
    Simulated run =
        Simulated.of(folder, chain.formatted(1, 2, 4, 0.8), Scenario.calm(4, 1500, 1, 1));
    String wrong = chain.formatted(10, 11, 12, 80);
    ModelText tuned = tune(run, wrong, null, Double.NaN);
    assertThat(remarks).isEmpty();
    double[][] values = ((MarkovChain) tuned.parse().dynamics()).values();
    assertThat(new double[] {values[0][0], values[1][0] / 2, values[2][0] / 4})
        .containsExactly(new double[] {1, 1, 1}, within(0.05));
    assertThat(tuned.text().replaceAll("[\\d.]+", "")).isEqualTo(wrong.replaceAll("[\\d.]+", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "0.002, ''",
    "0.02, 'constraint:\n  mode: mixed\n'",
    "0.2, 'constraint: {mode: watch}'"
  })
  void theAlertRateHoldsOnAFreshCalmLog(double rate, String constraint) throws IOException {
    String model = "motion: {type: constant-velocity, noise: 0.05}\n" + FIX + constraint;
    ModelText tuned =
        tune(Simulated.of(folder, model, Scenario.calm(40, 1000, 1, 1)), model, null, rate);
    long alerting =
        Simulated.of(folder, model, Scenario.calm(40, 1000, 1, 2))
            .replay(tuned.text())
            .estimates()
            .stream()
            .filter(estimate -> estimate.constraint() != Verdict.MET)
            .count();
    assertThat(alerting / 40_000.0).isBetween(rate / 2, rate * 2);
  }

  @Test
  void falseAlertsIsLoweredUntilTrafficThatStraysFromItsModelMeetsTheRate() {
    Model model =
        Simulated.parse(
            "motion: {type: constant-velocity, noise: 0.01}\n" + FIX + "constraint: {mode: watch}");
    Model world = Simulated.parse("motion: {type: constant-velocity, noise: 0.06}\n" + FIX);
    LongFunction<Recording> traffic =
        seed ->
            Recording.simulate(
                model,
                rows ->
                    new Simulator(world, Scenario.calm(250, 1000, 1, seed)).run(truth -> {}, rows));
    Model tuned =
        new ConstraintFit(traffic.apply(1), remarks::add)
            .forRaisedRate(model.source(), 0.002)
            .parse();
    assertThat(AlertCounts.of(model, traffic.apply(2)).rate()).isGreaterThan(0.003);
    assertThat(AlertCounts.of(tuned, traffic.apply(2)).rate()).isBetween(0.0015, 0.0025);
    assertThatThrownBy(
            () ->
                new ConstraintFit(traffic.apply(1), remarks::add)
                    .forRaisedRate(model.source(), 0.0001))
        .hasMessageContaining("cannot be met");
  }

  @Test
  void withTruthThetaIsChosenForTheTailOfManoeuvringTargets() throws IOException {
    String model = "motion: {type: constant-velocity, noise: 0.001}\n" + FIX;
    Simulated run = Simulated.of(folder, model, Scenario.calm(30, 300, 1, 1).withManoeuvres(0.3));
    assertThat(tune(run, model, Tuner.Objective.TAIL, Double.NaN).parse().parts().risk().theta())
        .isPositive();
  }
}
