package io.risktrack.analysis.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.analysis.AlertCounts;
import io.risktrack.analysis.Recording;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A model's own simulation must alert at the rate that the model asks for. */
class FalseAlertsTest {
  private static final String STRAIGHT = "motion: {type: constant-velocity, noise: 0.05}\n";
  private static final String FIX = "sensors: {fix: {type: position, sigma: 10}}\n";

  static Stream<Arguments> models() {
    return Stream.of(
        Arguments.of("positions", STRAIGHT + FIX, 1),
        Arguments.of("positions a minute apart", STRAIGHT + FIX, 60),
        Arguments.of(
            "speed and course",
            STRAIGHT + FIX.replace("10", "{x: 5, y: 5, speed: 0.2, course: 2}"),
            10),
        Arguments.of("a theta", STRAIGHT + FIX + "risk: {theta: 0.7}\n", 1),
        Arguments.of(
            "a radar",
            STRAIGHT
                + "sensors: {r: {type: range-bearing, at: [0, -6000], sigma: {bearing: 0.5, range:"
                + " 20}}}\n",
            1),
        Arguments.of(
            "three stations",
            STRAIGHT
                + """
                sensors:
                  a: {type: bearing, at: [-9000, -5000], sigma: 1}
                  b: {type: bearing, at: [9000, -5000], sigma: 1}
                  c: {type: bearing, at: [0, 9000], sigma: 1}
                """,
            1),
        Arguments.of(
            "switching",
            FIX
                + """
                motion:
                  type: switching
                  modes: [{type: constant-velocity, noise: 0.002}, {type: constant-velocity, noise: 0.5}]
                  dwell: [200, 40]
                """,
            2),
        Arguments.of(
            "a chain",
            """
            state: [level]
            motion: {type: markov-chain, values: [[0], [1]], transition: [[0.98, 0.02], [0.05, 0.95]]}
            sensors: {probe: {type: linear, fields: [current], matrix: [[1]], noise: [[0.1]]}}
            """,
            1));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("models")
  void calmTracksAlertAtTheRateAskedFor(String name, String text, double interval) {
    Model model =
        new ModelText("m.yaml", text + "constraint: {mode: mixed, false_alerts: 0.001}").parse();
    assertThat(AlertCounts.of(model, calm(model, 100, interval)).rate())
        .isBetween(0.001 / 3, 0.0015);
  }

  @Test
  void theFastKernelAgreesWithThePlainFilter() {
    for (String risk : List.of("", "risk: {theta: 0.3}\n")) {
      Model fast =
          new ModelText(
                  "m.yaml", STRAIGHT + FIX + risk + "constraint: {mode: mixed, false_alerts: 0.01}")
              .parse();
      Model plain =
          fast.withFilters(
              () ->
                  KalmanFilters.plain(
                      fast.parts().space().orElseThrow(), fast.parts().constraint()));
      Recording recording = calm(fast, 10, 1);
      assertThat(AlertCounts.of(fast, recording))
          .isEqualTo(AlertCounts.of(plain, recording))
          .matches(counts -> counts.raised() > 20);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "false_alerts: 0.001, mu: 0.5 | cannot go with mu",
        "false_alerts: 0.001, mode: minimax | cannot go with mode: minimax",
        "false_alerts: 0.2 | only up to 0.01"
      })
  void aRateThatCannotBeMetIsRefused(String keys, String message) {
    assertThatThrownBy(
            () -> new ModelText("m.yaml", STRAIGHT + FIX + "constraint: {" + keys + "}").parse())
        .hasMessageContaining("m.yaml:3")
        .hasMessageContaining(message);
  }

  private static Recording calm(Model model, int targets, double interval) {
    return Recording.simulate(
        model,
        rows ->
            new Simulator(model, Scenario.calm(targets, 400, interval, 21)).run(truth -> {}, rows));
  }
}
