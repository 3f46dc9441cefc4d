package io.risktrack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.model.ModelText;
import io.risktrack.motion.MarkovChain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckAndTuneTest {
  @TempDir Path folder;

  private static double figure(Cli cli, String label) {
    return Double.parseDouble(
        cli.out().replaceFirst("(?s).*" + label + ": +(?:[a-z]+ )?\\[?([\\d.]+).*", "$1"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kalman-averse",
        "kalman-singular-weight",
        "kalman-sensor-weight",
        "prior-points",
        "volterra-matern"
      })
  void aLongRunBreaksDownJustOverTheThetaThatCheckReportsAndNotJustUnder(String name)
      throws IOException {
    Path given = ConformanceTest.CASES.resolve(name).resolve("model.yaml");
    double largest = figure(Cli.ok("check", given), "Largest theta");
    Cli.ok("simulate", "--model", given, "--targets", 1, "--steps", 3000, "--out", folder);
    for (double factor : new double[] {0.995, 1.005}) {
      Path model =
          Files.writeString(
              folder.resolve("m.yaml"),
              Files.readString(given).replaceFirst("theta: [\\d.]+", "theta: " + factor * largest));
      assertThat(
              Cli.replay(
                          folder.resolve("out"),
                          folder.resolve("measurements.csv"),
                          "--model",
                          model)
                      .get("alerts")
                      .asInt()
                  > 0)
          .isEqualTo(factor > 1);
    }
  }

  @Test
  void checkGivesARandomWalksClosedForm() throws IOException {
    String walk =
        "state: [a]\n"
            + "motion: {type: linear, transition: 1, noise: 1}\n"
            + "sensors: {s: {type: linear, fields: z, matrix: 1, noise: 1}}\n"
            + "prior: {type: gaussian, mean: 0, covariance: 1}";
    Cli cli = Cli.ok("check", Files.writeString(folder.resolve("m.yaml"), walk));
    double golden = (Math.sqrt(5) - 1) / 2;
    assertThat(figure(cli, "Steady-state gain")).isCloseTo(golden, within(1e-4));
    assertThat(figure(cli, "Steady-state error")).isCloseTo(Math.sqrt(golden), within(1e-4));
    assertThat(figure(cli, "Forgets its prior in")).isEqualTo(6);
    assertThat(cli.out()).containsPattern("Observable: +yes");
  }

  @Test
  void checkKnowsThatRangeNeedsAnObserverThatTurns() throws IOException {
    Cli.ok(
        "simulate",
        "--scenario",
        "observer",
        "--targets",
        1,
        "--steps",
        200,
        "--interval",
        5,
        "--out",
        folder);
    Path log = folder.resolve("measurements.csv");
    assertThat(Cli.ok("check", folder.resolve("model.yaml"), "--log", log).out())
        .containsPattern("Observable: +yes");
    Path oneLeg = Files.write(folder.resolve("leg.csv"), Files.readAllLines(log).subList(0, 45));
    assertThat(Cli.ok("check", folder.resolve("model.yaml"), oneLeg).out())
        .containsPattern("Observable: +no");
  }

  @ParameterizedTest
  @MethodSource("io.risktrack.cli.FilterContractTest#names")
  void checkExplainsEveryKindOfFilter(String name) {
    assertThat(
            Cli.ok(
                    "check",
                    Cli.ROOT.resolve("cli/src/test/resources/stored/" + name + ".yaml"),
                    "--interval",
                    0.5)
                .out())
        .contains(
            "Largest theta",
            "Steady-state error",
            "Forgets its prior",
            "Observable",
            "State per target");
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
    Cli.ok(
        "simulate",
        "--model",
        Files.writeString(folder.resolve("true.yaml"), chain.formatted(1, 2, 4, 0.8)),
        "--targets",
        4,
        "--steps",
        1500,
        "--out",
        folder);
    String wrong = chain.formatted(10, 11, 12, 80);
    Cli cli =
        Cli.ok(
            "tune",
            folder.resolve("measurements.csv"),
            "--model",
            Files.writeString(folder.resolve("wrong.yaml"), wrong),
            "--out",
            folder.resolve("tuned.yaml"));
    assertThat(cli.err()).doesNotContain("Warning");
    double[][] values =
        ((MarkovChain) ModelText.of(folder.resolve("tuned.yaml")).parse().dynamics()).values();
    assertThat(new double[] {values[0][0], values[1][0] / 2, values[2][0] / 4})
        .containsExactly(new double[] {1, 1, 1}, within(0.05));
    assertThat(Files.readString(folder.resolve("tuned.yaml")).replaceAll("[\\d.]+", ""))
        .isEqualTo(wrong.replaceAll("[\\d.]+", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "0.002, ''",
    "0.02, 'constraint:\n  mode: mixed\n'",
    "0.2, 'constraint: {mode: watch}'"
  })
  void theAlertRateHoldsOnAFreshCalmLog(double rate, String constraint) throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "motion: {type: constant-velocity, noise: 0.05}\n"
                + "sensors: {fix: {type: position, sigma: 20}}\n"
                + constraint);
    Cli.ok("simulate", "--model", model, "--targets", 40, "--steps", 1000, "--out", folder);
    Cli.ok(
        "tune",
        folder.resolve("measurements.csv"),
        "--model",
        model,
        "--alert-rate",
        rate,
        "--out",
        folder.resolve("tuned.yaml"));
    Cli.ok(
        "simulate",
        "--model",
        model,
        "--targets",
        40,
        "--steps",
        1000,
        "--seed",
        2,
        "--out",
        folder);
    Cli.score(folder, folder.resolve("tuned.yaml"));
    long alerting =
        Cli.records(folder.resolve("replay/estimates.jsonl")).stream()
            .filter(estimate -> !estimate.get("constraint").asText().equals("met"))
            .count();
    assertThat(alerting / 40_000.0).isBetween(rate / 2, rate * 2);
  }

  @Test
  void withTruthThetaIsChosenForTheTailOfManoeuvringTargets() throws IOException {
    Path model =
        Files.writeString(
            folder.resolve("m.yaml"),
            "motion: {type: constant-velocity, noise: 0.001}\n"
                + "sensors: {fix: {type: position, sigma: 20}}\n");
    Cli.ok("simulate", "--model", model, "--targets", 30, "--manoeuvres", 0.3, "--out", folder);
    Cli.ok(
        "tune",
        folder.resolve("measurements.csv"),
        "--model",
        model,
        "--truth",
        folder.resolve("truth.csv"),
        "--objective",
        "tail",
        "--out",
        folder.resolve("tuned.yaml"));
    assertThat(ModelText.of(folder.resolve("tuned.yaml")).parse().parts().risk().theta())
        .isPositive();
  }
}
