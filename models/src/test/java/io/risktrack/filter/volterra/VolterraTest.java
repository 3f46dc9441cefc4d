package io.risktrack.filter.volterra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.Fixtures;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Tilt;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.gaussian.Update;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.motion.GaussianProcess;
import io.risktrack.motion.Kernel;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.ColouredSensor;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Linearisation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VolterraTest {
  private static final int STEPS = 14;
  private static final List<Kernel> KERNELS =
      List.of(Kernel.fractionalNoise(0.8, 1), Kernel.matern32(3, 0.7));
  private static final GaussianProcess SIGNAL =
      new GaussianProcess(
          List.of("a", "b"),
          KERNELS,
          Matrices.of(Fixtures.row(1, 0.4), Fixtures.row(-0.3, 1)),
          Matrices.column(2, -1));
  private static final SimpleMatrix SEEN = Matrices.of(Fixtures.row(1, 0.5));
  private static final Kernel COLOUR = Kernel.autoregressive(0.4, 1);
  private static final ColouredSensor.Correlation FEED =
      new ColouredSensor.Correlation(Matrices.column(1, 0.2), Fixtures.row(0.1, 0.2), 0.5);
  private static final Instrument SENSOR =
      Instrument.plain(
          "s",
          new ColouredSensor(
              new LinearSensor(List.of("z"), SEEN, Matrices.column(0.8), 0), COLOUR, FEED),
          2);

  /** The joint distribution of (a, b, y) at every step. */
  private static Gaussian joint() {
    SimpleMatrix sources = Matrices.zeros(3 * STEPS);
    SimpleMatrix map = Matrices.zeros(3 * STEPS);
    SimpleMatrix mean = new SimpleMatrix(3 * STEPS, 1);
    for (int s = 0; s < STEPS; s++) {
      for (int t = 0; t < STEPS; t++) {
        for (int i = 0; i < 2; i++) {
          sources.set(
              3 * s + i, 3 * t + i, KERNELS.get(i).covariance(Math.abs(s - t), Math.abs(s - t)));
          sources.set(3 * s + i, 3 * t + 2, FEED.matrix().get(i) * FEED.factor(s - t));
          sources.set(3 * t + 2, 3 * s + i, FEED.matrix().get(i) * FEED.factor(s - t));
        }
        sources.set(3 * s + 2, 3 * t + 2, 0.8 * COLOUR.covariance(Math.abs(s - t), 0));
      }
      map.insertIntoThis(3 * s, 3 * s, SIGNAL.mixing().concatRows(SEEN.mult(SIGNAL.mixing())));
      map.set(3 * s + 2, 3 * s + 2, 1);
      mean.insertIntoThis(3 * s, 0, SIGNAL.mean().concatRows(SEEN.mult(SIGNAL.mean())));
    }
    return new Gaussian(mean, Matrices.sandwich(map, sources));
  }

  /** Dense conditioning on the steps within the window, tilted about the filter's own estimates. */
  @ParameterizedTest
  @CsvSource({"0.3, 64", "-0.5, 64", "0.3, 4", "0, 1"})
  void aVectorSignalWithColouredAndCorrelatedNoiseEqualsDenseConditioning(
      double theta, int window) {
    double[] values = Fixtures.normals(1, STEPS);
    SimpleMatrix weight = SimpleMatrix.diag(1, 0.5);
    List<Estimate> estimates =
        Fixtures.run(
            new VolterraFilter(SIGNAL, List.of(SENSOR), Fixtures.risk(theta, weight), window),
            2,
            Fixtures.steps(SENSOR, 1, values));
    for (int now = 0; now < STEPS; now++) {
      Gaussian all = joint();
      for (int k = Math.max(0, now - window + 1); k <= now; k++) {
        SimpleMatrix pick = SimpleMatrix.identity(3 * STEPS).getRow(3 * k + 2);
        all =
            Update.of(
                    all,
                    new Linearisation(
                        all.mean().scale(0), Matrices.column(values[k]), pick, Matrices.zeros(1)))
                .posterior();
        SimpleMatrix whole = Matrices.zeros(3 * STEPS);
        whole.insertIntoThis(3 * k, 3 * k, weight);
        SimpleMatrix about = all.mean().copy();
        about.insertIntoThis(3 * k, 0, Matrices.column(estimates.get(k).mean()));
        all =
            k < now ? Tilt.of(all.covariance(), theta, whole).orElseThrow().apply(all, about) : all;
      }
      assertThat(estimates.get(now).mean())
          .containsExactly(Matrices.elements(all.mean().rows(3 * now, 3 * now + 2)), within(1e-9));
      assertThat(estimates.get(now).covariance())
          .containsExactly(
              Matrices.elements(
                  all.covariance().extractMatrix(3 * now, 3 * now + 2, 3 * now, 3 * now + 2)),
              within(1e-9));
    }
  }

  @Test
  void anAutoregressiveKernelGivesTheRiccatiFilterLongAfterTheWindowHasFilled() {
    Instrument sensor = Fixtures.linear(0.8, 1.3);
    Risk risk = Fixtures.risk(0.5, Matrices.column(1));
    GaussianProcess signal =
        new GaussianProcess(
            List.of("a"),
            List.of(Kernel.autoregressive(0.8, 1.5)),
            Matrices.column(1),
            Matrices.column(0));
    Motion markov =
        new LinearMotion(List.of("a"), Matrices.column(0.8), Matrices.column(1.5 * (1 - 0.64)));
    List<Step> steps = Fixtures.steps(sensor, 1, Fixtures.normals(2, 3000));
    List<Estimate> actual =
        Fixtures.run(new VolterraFilter(signal, List.of(sensor), risk, 32), 1, steps);
    List<Estimate> expected =
        Fixtures.run(
            KalmanFilters.of(
                StateSpace.of(
                    markov,
                    Prior.Mixture.of(new Gaussian(Matrices.column(0), Matrices.column(1.5))),
                    risk),
                null),
            1,
            steps);
    Fixtures.assertSameMeans(actual, expected, 1e-9);
    assertThat(Fixtures.last(actual).logRisk())
        .isCloseTo(Fixtures.last(expected).logRisk(), within(1e-7));
  }

  @Test
  void logRiskIsTheLogOfTheExpectedCost() {
    Filter filter =
        new VolterraFilter(
            SIGNAL, List.of(SENSOR), Fixtures.risk(0.1, SimpleMatrix.identity(2)), 64);
    Gaussian joint = joint().head(12);
    SimpleMatrix root = Matrices.cholesky(joint.covariance());
    int runs = 20_000;
    double[] draws = Fixtures.normals(3, 12 * runs);
    double cost = 0;
    double claimed = 0;
    for (int i = 0; i < runs; i++) {
      SimpleMatrix path =
          joint
              .mean()
              .plus(root.mult(Matrices.column(Arrays.copyOfRange(draws, 12 * i, 12 * i + 12))));
      List<Estimate> estimates =
          Fixtures.run(
              filter,
              2,
              Fixtures.steps(
                  SENSOR,
                  1,
                  IntStream.range(0, 4).mapToDouble(k -> path.get(3 * k + 2)).toArray()));
      cost +=
          Math.exp(
                  0.05
                      * IntStream.range(0, 4)
                          .mapToDouble(
                              k ->
                                  Math.pow(
                                      path.rows(3 * k, 3 * k + 2)
                                          .minus(Matrices.column(estimates.get(k).mean()))
                                          .normF(),
                                      2))
                          .sum())
              / runs;
      claimed = Fixtures.last(estimates).logRisk();
    }
    assertThat(Math.log(cost)).isCloseTo(claimed, withinPercentage(3));
  }
}
