package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.math.Matrices;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmoothingTest {
  private static final String FIXES =
      "motion: {type: constant-velocity, noise: 0.2}\nsensors: {p: {type: position, sigma: 3}}\n";
  private static final String SWITCHING =
      "motion: {type: switching, dwell: 20, modes: [{type: constant-velocity, noise: 0.01}, {type:"
          + " coordinated-turn, noise: 1}]}\n"
          + "sensors: {p: {type: position, sigma: 3, tails: 5}}\n";
  private static final String CHAIN =
      "state: [x]\n"
          + "motion: {type: markov-chain, values: [[0], [4]], labels: [shut, open], transition:"
          + " [[0.9, 0.1], [0.3, 0.7]]}\n"
          + "sensors: {p: {type: linear, fields: [x], matrix: [[1]], noise: [[9]]}}\n";

  private static List<MeasurementRecord> fixes(int count, double speed) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                MeasurementRecord.labelled(
                    Instant.ofEpochMilli(1000L * k + random.nextInt(500)),
                    "a",
                    "p",
                    Map.of(
                        "x",
                        speed * k + 2 + 3 * random.nextGaussian(),
                        "y",
                        3 * random.nextGaussian())))
        .toList();
  }

  private static List<EstimateRecord> smoothed(Replay replay) throws IOException {
    List<EstimateRecord> all = new ArrayList<>();
    replay.run(
        new ReplayListener() {
          @Override
          public void estimate(EstimateRecord estimate) {}

          @Override
          public void smoothed(EstimateRecord estimate) {
            all.add(estimate);
          }
        });
    return all;
  }

  /** Theta and the constraint change what the filter emits, and nothing of this. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "risk: {theta: 0.4}\nconstraint: {mode: mixed, mu: 0.9, credit: 0}",
        "filter: {type: imm}"
      })
  void theLinearSmootherIsTheBatchLeastSquaresSolution(String more) throws IOException {
    List<MeasurementRecord> log = fixes(25, 2);
    SimpleMatrix information = Matrices.zeros(50);
    SimpleMatrix pull = new SimpleMatrix(50, 1);
    information.set(1, 1, 1 / 100.0);
    for (int k = 0; k < 25; k++) {
      information.set(2 * k, 2 * k, information.get(2 * k, 2 * k) + 1 / 9.0);
      pull.set(2 * k, log.get(k).values().get("x") / 9);
      if (k > 0) {
        double dt = Duration.between(log.get(k - 1).time(), log.get(k).time()).toMillis() / 1e3;
        SimpleMatrix rows = new SimpleMatrix(2, 50);
        rows.insertIntoThis(
            0, 2 * k - 2, Matrices.of(new double[] {-1, -dt, 1, 0}, new double[] {0, -1, 0, 1}));
        information =
            information.plus(
                Matrices.sandwich(
                    rows.transpose(),
                    Matrices.of(
                            new double[] {dt * dt * dt / 3, dt * dt / 2},
                            new double[] {dt * dt / 2, dt})
                        .scale(0.2)
                        .invert()));
      }
    }
    SimpleMatrix solution = information.solve(pull);
    SimpleMatrix covariance = information.invert();
    List<EstimateRecord> smoothed = smoothed(Replay.of(log).model("m", FIXES + more).smooth());
    for (int k = 0; k < 25; k++) {
      EstimateRecord step = smoothed.get(k);
      assertThat(
              new double[] {
                step.state().get("x"), step.state().get("vx"), step.covariance().get(0).get(2)
              })
          .containsExactly(
              new double[] {
                solution.get(2 * k), solution.get(2 * k + 1), covariance.get(2 * k, 2 * k + 1)
              },
              within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {FIXES, SWITCHING, CHAIN})
  void aLagLongerThanTheTrackIsTheWholeTrack(String model) throws IOException {
    assertThat(smoothed(Replay.of(fixes(80, 0)).model("m", model + "smoothing: {lag: 1000}")))
        .hasSize(80)
        .isEqualTo(smoothed(Replay.of(fixes(80, 0)).model("m", model).smooth()));
  }

  @Test
  void aLagUsesJustTheMeasurementsUpToThatMuchLater() throws IOException {
    List<MeasurementRecord> log = fixes(30, 2);
    List<EstimateRecord> lagged =
        smoothed(Replay.of(log).model("m", FIXES + "smoothing: {lag: 5}"));
    assertThat(lagged).hasSize(30);
    for (int k = 0; k < 30; k++) {
      Instant end = log.get(k).time().plusSeconds(5);
      assertThat(lagged.get(k).state().get("x"))
          .isCloseTo(
              smoothed(
                      Replay.of(log.stream().filter(fix -> !fix.time().isAfter(end)).toList())
                          .model("m", FIXES)
                          .smooth())
                  .get(k)
                  .state()
                  .get("x"),
              within(1e-9));
    }
  }

  @Test
  void aChainsLabelsAreThoseThatSummingOverEveryPathGives() throws IOException {
    List<MeasurementRecord> log = fixes(12, 0);
    double[][] transition = {{0.9, 0.1}, {0.3, 0.7}};
    double[] open = new double[12];
    for (int path = 0; path < 1 << 12; path++) {
      double chance = 1;
      for (int k = 0; k < 12; k++) {
        double miss = log.get(k).values().get("x") - 4 * (path >> k & 1);
        chance *=
            Math.exp(-miss * miss / 18)
                * (k == 0 ? 1 : transition[path >> (k - 1) & 1][path >> k & 1]);
      }
      for (int k = 0; k < 12; k++) {
        open[k] += (path >> k & 1) == 1 ? chance : -chance;
      }
    }
    assertThat(smoothed(Replay.of(log).model("m", CHAIN + "risk: {theta: 0.5}").smooth()))
        .extracting(EstimateRecord::label)
        .contains("open", "shut")
        .isEqualTo(Arrays.stream(open).mapToObj(balance -> balance > 0 ? "open" : "shut").toList());
  }

  @Test
  void aTrackTooLongForMemoryIsSmoothedInPiecesWithNoSeam() throws IOException {
    List<EstimateRecord> whole = smoothed(Replay.of(fixes(52_000, 2)).model("m", FIXES).smooth());
    assertThat(whole).hasSize(52_000);
    assertThat(whole.get(37_499).state().get("x"))
        .isCloseTo(
            smoothed(Replay.of(fixes(38_000, 2).subList(37_000, 38_000)).model("m", FIXES).smooth())
                .get(499)
                .state()
                .get("x"),
            within(1e-6));
  }

  @Test
  void aFilterWithNoSmootherSaysSo() {
    assertThatThrownBy(
            () ->
                Replay.of(fixes(3, 0))
                    .model("m", FIXES + "filter: {type: particle}")
                    .smooth()
                    .run())
        .hasMessageContaining("m.yaml:3")
        .hasMessageContaining("has no smoother");
  }
}
