package io.risktrack.filter.benes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.Fixtures;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import io.risktrack.motion.Diffusion;
import io.risktrack.motion.ExponentialPotential;
import io.risktrack.motion.LinearMotion;
import io.risktrack.motion.Motion;
import io.risktrack.motion.Potential;
import io.risktrack.motion.Quadratic;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.IntegratedSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BenesTest {
  private static final Gaussian PRIOR = new Gaussian(Matrices.column(0.2), Matrices.column(0.5));
  private static final double THETA = 0.3;
  private static final Potential TANH =
      new ExponentialPotential(new Quadratic(Matrices.column(0), Matrices.column(1), 0.3));
  private static final double[] GRID =
      IntStream.rangeClosed(-200, 200).mapToDouble(i -> i / 25.0).toArray();

  /** A smooth integral, sampled at uneven times. */
  private static final double[] TIMES = {0, 0.1, 0.15, 0.4, 0.45, 0.8, 1};

  private static double integral(double time) {
    return Math.sin(2 * time) + 0.5 * time;
  }

  private static Diffusion motion(double drift, Potential potential, double epsilon) {
    return new Diffusion(
        List.of("x"), Matrices.column(drift), Matrices.column(1), potential, epsilon);
  }

  private static IntegratedSensor sensor(double gain, double coupling) {
    return new IntegratedSensor(
        List.of("y"), Matrices.column(gain), Matrices.column(coupling), Matrices.column(1));
  }

  private static List<Estimate> run(Diffusion motion, IntegratedSensor sensor) {
    List<Step> steps =
        IntStream.range(0, TIMES.length)
            .mapToObj(
                k ->
                    Step.of(
                        k == 0 ? 0 : TIMES[k] - TIMES[k - 1],
                        Measurement.of(
                            Instrument.plain("s", sensor, 1), Place.ORIGIN, integral(TIMES[k]))))
            .toList();
    return Fixtures.run(
        new BenesFilter(motion, sensor, PRIOR, Fixtures.risk(THETA, Matrices.column(1))), 1, steps);
  }

  private static double mean(double[] density) {
    return Matrices.column(density).dot(Matrices.column(GRID)) / Arrays.stream(density).sum();
  }

  /**
   * The information state's own equation, (15), on a grid, for dx = φ′ dt + √ε dw and dy = x dt +
   * √ε db. The extra cost is θℓ/2.
   */
  private static double onGrid(
      DoubleUnaryOperator phi,
      DoubleUnaryOperator slope,
      DoubleUnaryOperator extra,
      double epsilon) {
    double[] density =
        Arrays.stream(GRID)
            .map(x -> Math.exp((phi.applyAsDouble(x) - (x - 0.2) * (x - 0.2)) / epsilon))
            .toArray();
    double[] drift = Arrays.stream(GRID).map(slope).toArray();
    double[] added = Arrays.stream(GRID).map(extra).toArray();
    double dx = GRID[1] - GRID[0];
    for (int k = 1; k < TIMES.length; k++) {
      double rate = (integral(TIMES[k]) - integral(TIMES[k - 1])) / (TIMES[k] - TIMES[k - 1]);
      double dt = (TIMES[k] - TIMES[k - 1]) / 2000;
      for (int step = 0; step < 2000; step++) {
        double estimate = mean(density);
        double[] next = new double[GRID.length];
        for (int i = 1; i < GRID.length - 1; i++) {
          double x = GRID[i];
          double spread =
              epsilon * (density[i + 1] - 2 * density[i] + density[i - 1]) / (2 * dx * dx);
          double flow = (drift[i + 1] * density[i + 1] - drift[i - 1] * density[i - 1]) / (2 * dx);
          double growth =
              (THETA / 2 * (x - estimate) * (x - estimate) + x * rate - x * x / 2) / epsilon
                  + added[i];
          next[i] = density[i] + dt * (spread - flow + growth * density[i]);
        }
        density = next;
      }
    }
    return mean(density);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.4})
  void theExponentialClassEqualsAGridAtAnyEpsilon(double epsilon) {
    double expected =
        onGrid(
            x -> epsilon * Math.log(Math.cosh((x + 0.3) / epsilon)),
            x -> Math.tanh((x + 0.3) / epsilon),
            x -> 0,
            epsilon);
    assertThat(Fixtures.last(run(motion(0, TANH, epsilon), sensor(1, 0))).mean()[0])
        .isCloseTo(expected, within(2e-3));
  }

  /** Remark 3.6: any monotone drift f will do, at the extra cost ℓ = (f² + f′) / θ. */
  @Test
  void aUsersPotentialWithAnExtraCostEqualsAGrid() {
    DoubleUnaryOperator phi = x -> Math.sqrt(1 + x * x);
    DoubleUnaryOperator slope = x -> x / Math.sqrt(1 + x * x);
    Potential own =
        (coefficients, factor, epsilon) -> {
          double[] weights =
              LogWeights.weights(
                  Arrays.stream(GRID)
                      .map(
                          x ->
                              phi.applyAsDouble(x)
                                  - Math.pow(x - factor.mean().get(0), 2)
                                      / (2 * factor.covariance().get(0)))
                      .toArray());
          double mean = mean(weights);
          return new Gaussian(
              Matrices.column(mean),
              Matrices.column(
                  IntStream.range(0, GRID.length)
                      .mapToDouble(i -> weights[i] * Math.pow(GRID[i] - mean, 2))
                      .sum()));
        };
    double expected =
        onGrid(
            phi,
            slope,
            x -> (Math.pow(slope.applyAsDouble(x), 2) + Math.pow(1 + x * x, -1.5)) / 2,
            1);
    assertThat(Fixtures.last(run(motion(0, own, 1), sensor(1, 0))).mean()[0])
        .isCloseTo(expected, within(2e-3));
  }

  @Test
  void withNoPotentialItIsTheLimitOfTheRiccatiFilterAtEveryEpsilon() {
    double dt = 1e-4;
    Motion fine =
        new LinearMotion(List.of("x"), Matrices.column(1 - 0.5 * dt), Matrices.column(dt));
    double[] rates =
        IntStream.range(0, 10_000)
            .map(i -> -Arrays.binarySearch(TIMES, (i + 0.5) * dt) - 1)
            .mapToDouble(
                k -> (integral(TIMES[k]) - integral(TIMES[k - 1])) / (TIMES[k] - TIMES[k - 1]))
            .toArray();
    Filter riccati =
        KalmanFilters.of(
            StateSpace.of(
                fine, Prior.Mixture.of(PRIOR), Fixtures.risk(THETA * dt, Matrices.column(1))),
            null);
    Estimate expected =
        Fixtures.last(
            Fixtures.run(riccati, 1, Fixtures.steps(Fixtures.linear(1 / dt, 1), dt, rates)));
    for (double epsilon : new double[] {1, 0.1, 0}) {
      Estimate actual = Fixtures.last(run(motion(-0.5, Potential.NONE, epsilon), sensor(1, 0)));
      assertThat(actual.mean()[0]).isCloseTo(expected.mean()[0], within(2e-4));
      assertThat(actual.covariance()[0])
          .isCloseTo(epsilon * expected.covariance()[0], within(2e-4));
    }
  }

  /** With z = y − αx, the pair (x, z) is an ordinary model, and y is a noiseless view of it. */
  @Test
  void aSensorOfIncrementsEqualsConditioningOnThem() {
    double dt = 1e-4;
    Diffusion motion = motion(-0.5, Potential.NONE, 1);
    IntegratedSensor sensor =
        IntegratedSensor.ofIncrements(
            List.of("y"), Matrices.column(1), Matrices.column(0.7), Matrices.column(1), motion);
    Motion pair =
        new LinearMotion(
            List.of("x", "z"),
            Matrices.of(Fixtures.row(1 - 0.5 * dt, 0), Fixtures.row(dt, 1)),
            SimpleMatrix.diag(dt, dt));
    Gaussian start =
        new Gaussian(
            Matrices.column(0.2, -0.7 * 0.2), Matrices.outer(Matrices.column(1, -0.7)).scale(0.5));
    double[] integrals =
        IntStream.rangeClosed(0, 10_000)
            .mapToDouble(
                i -> {
                  int k =
                      Math.min(TIMES.length - 1, -Arrays.binarySearch(TIMES, (i + 0.01) * dt) - 1);
                  return integral(TIMES[k - 1])
                      + (integral(TIMES[k]) - integral(TIMES[k - 1]))
                          * (i * dt - TIMES[k - 1])
                          / (TIMES[k] - TIMES[k - 1]);
                })
            .toArray();
    Filter riccati =
        KalmanFilters.of(
            StateSpace.of(
                pair, Prior.Mixture.of(start), Fixtures.risk(THETA * dt, SimpleMatrix.diag(1, 0))),
            null);
    double expected =
        Fixtures.last(
                Fixtures.run(
                    riccati, 2, Fixtures.steps(Fixtures.linear(1e-10, 0.7, 1), dt, integrals)))
            .mean()[0];
    assertThat(Fixtures.last(run(motion, sensor)).mean()[0]).isCloseTo(expected, within(5e-4));
  }

  @Test
  void theEstimateConvergesToTheMinimaxOneAsEpsilonFalls() {
    List<Estimate> minimax = run(motion(0, TANH, 0), sensor(1, 0));
    assertThat(minimax.get(0).mean()[0]).isCloseTo(0.2 + 0.5, within(1e-12));
    double[] gaps =
        DoubleStream.of(1, 0.5, 0.2, 0.05)
            .map(
                epsilon ->
                    Math.abs(
                        Fixtures.last(run(motion(0, TANH, epsilon), sensor(1, 0))).mean()[0]
                            - Fixtures.last(minimax).mean()[0]))
            .toArray();
    assertThat(Arrays.stream(gaps).map(gap -> -gap).toArray()).isSorted();
    assertThat(gaps[0]).isGreaterThan(0.01);
    assertThat(gaps[3]).isLessThan(1e-6);
  }

  @Test
  void theIntegratorHoldsItsErrorOverALongStepAndReportsAnEscape() {
    assertThat(DormandPrince.integrate(y -> Fixtures.row(y[1], -y[0]), Fixtures.row(0, 1), 50))
        .containsExactly(Fixtures.row(Math.sin(50), Math.cos(50)), within(1e-7));
    assertThatThrownBy(
            () -> DormandPrince.integrate(y -> Fixtures.row(y[0] * y[0]), Fixtures.row(1), 2))
        .isInstanceOf(NumericalFailure.class);
  }
}
