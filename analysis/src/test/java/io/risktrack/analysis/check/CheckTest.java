package io.risktrack.analysis.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.simulate.BuiltInScenario;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.formats.log.Log;
import io.risktrack.formats.log.LogSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
  private static final Path CASES =
      Path.of(System.getProperty("risktrack.root"), "engine/src/test/resources/conformance");

  @TempDir Path folder;

  private static String check(String model, Log sample) {
    List<String> lines = new ArrayList<>();
    new Check(Simulated.parse(model), lines::add, remark -> {}).run(sample, 1);
    return String.join("\n", lines);
  }

  private static double figure(String findings, String label) {
    return Double.parseDouble(
        findings.replaceFirst("(?s).*" + label + ": +(?:[a-z]+ )?\\[?([\\d.]+).*", "$1"));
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
    String given = Files.readString(CASES.resolve(name).resolve("model.yaml"));
    double largest = figure(check(given, null), "Largest theta");
    Simulated run = Simulated.of(folder, given, Scenario.calm(1, 3000, 1, 1));
    for (double factor : new double[] {0.995, 1.005}) {
      String model = given.replaceFirst("theta: [\\d.]+", "theta: " + factor * largest);
      assertThat(run.replay(model).alerts().isEmpty()).isEqualTo(factor < 1);
    }
  }

  @Test
  void checkGivesARandomWalksClosedForm() {
    String findings =
        check(
            """
            state: [a]
            motion: {type: linear, transition: 1, noise: 1}
            sensors: {s: {type: linear, fields: z, matrix: 1, noise: 1}}
            prior: {type: gaussian, mean: 0, covariance: 1}
            """,
            null);
    double golden = (Math.sqrt(5) - 1) / 2;
    assertThat(figure(findings, "Steady-state gain")).isCloseTo(golden, within(1e-4));
    assertThat(figure(findings, "Steady-state error")).isCloseTo(Math.sqrt(golden), within(1e-4));
    assertThat(figure(findings, "Forgets its prior in")).isEqualTo(6);
    assertThat(findings).containsPattern("Observable: +yes");
  }

  @Test
  void checkKnowsThatRangeNeedsAnObserverThatTurns() throws IOException {
    String model = BuiltInScenario.OBSERVER.model(true).text();
    Path log = Simulated.of(folder, model, Scenario.calm(1, 200, 5, 1)).log();
    Path oneLeg = Files.write(folder.resolve("leg.csv"), Files.readAllLines(log).subList(0, 45));
    try (LogSet whole = Simulated.open(log);
        LogSet leg = Simulated.open(oneLeg)) {
      assertThat(check(model, whole)).containsPattern("Observable: +yes");
      assertThat(check(model, leg)).containsPattern("Observable: +no");
    }
  }
}
