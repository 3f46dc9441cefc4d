package io.risktrack.filter.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.Fixtures;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Estimator;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.filter.particle.ParticleEstimator;
import io.risktrack.filter.particle.ParticleOptions;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Switching;
import io.risktrack.prior.FirstMeasurement;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MixtureTest {
  private static final Instrument SENSOR = Fixtures.linear(4, 1, 0.5);
  private static final Instrument SONAR = Fixtures.planar(PlanarSensor.Kind.BEARING, 0.5);
  private static final Prior BOX = new Prior.Uniform(Fixtures.row(-1, -2), Fixtures.row(3, 2));
  private static final Prior POINTS =
      new Prior.Points(Fixtures.row(0.3, 0.7), new double[][] {{-4, 1}, {5, -2}});

  private static List<Estimate> run(Prior prior, Risk risk, List<Step> steps) {
    StateSpace space = StateSpace.of(Fixtures.PAIR, prior, risk);
    return Fixtures.run(space.filter(AnyPrior.of(space), null), 2, steps);
  }

  @Test
  void aGaussianPriorGivesTheRiccatiFilter() {
    Risk risk = Fixtures.risk(0.1, SimpleMatrix.identity(2));
    Prior prior = Prior.Mixture.of(Fixtures.START);
    List<Step> steps = Fixtures.steps(SENSOR, 1, Fixtures.normals(1, 30));
    List<Estimate> riccati =
        Fixtures.run(KalmanFilters.of(StateSpace.of(Fixtures.PAIR, prior, risk), null), 2, steps);
    Fixtures.assertSameMeans(run(prior, risk, steps), riccati, 1e-10);
    assertThat(Fixtures.last(run(prior, risk, steps)).logRisk())
        .isCloseTo(Fixtures.last(riccati).logRisk(), within(1e-10));
  }

  @Test
  void differentPriorsConvergeAndAreThenForgotten() {
    List<Step> steps = Fixtures.steps(SENSOR, 1, Fixtures.normals(2, 120));
    List<Estimate> box = run(BOX, Risk.of(0.3), steps);
    List<Estimate> points = run(POINTS, Risk.of(0.3), steps);
    assertThat(Math.abs(box.get(0).mean()[1] - points.get(0).mean()[1])).isGreaterThan(0.1);
    Fixtures.assertSameMeans(box.subList(100, 120), points.subList(100, 120), 1e-6);

    Estimator estimator = AnyPrior.of(StateSpace.of(Fixtures.PAIR, POINTS, Risk.of(0.3)));
    Estimate estimate = new Estimate(2);
    double[] state = estimator.start(steps.get(0), 0, estimate).orElseThrow().pass().state();
    assertThat(state).hasSize(1 + 5 + 4 + 4 + 2 + 1);
    for (Step step : steps) {
      state = estimator.advance(state, step, estimate).state();
    }
    assertThat(state).hasSize(1 + 5 + 1);
  }

  /** The points are a mixture with no spread, so the five statistics and the sum must agree. */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, -0.4})
  void fiveStatisticsEqualTheGaussianSumUnderASingularWeight(double theta) {
    Prior sum =
        new Prior.Mixture(
            Fixtures.row(0.3, 0.7),
            List.of(
                new Gaussian(Matrices.column(-4, 1), Matrices.zeros(2)),
                new Gaussian(Matrices.column(5, -2), Matrices.zeros(2))));
    List<Step> steps = Fixtures.steps(SENSOR, 1, Fixtures.normals(3, 20));
    Fixtures.assertSameMeans(
        run(POINTS, Risk.of(theta), steps), run(sum, Risk.of(theta), steps), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, -0.3})
  void theEstimateIsTheOptimumOfTheCostOnAGrid(double theta) {
    List<Component> parts =
        List.of(
            new Component(
                Math.log(0.8),
                new Gaussian(
                    Matrices.column(-1, 3),
                    Matrices.of(Fixtures.row(1, 0.5), Fixtures.row(0.5, 1)))),
            new Component(
                Math.log(0.2), new Gaussian(Matrices.column(2, -1), SimpleMatrix.diag(0.4, 2))));
    double[] grid = IntStream.rangeClosed(-1500, 1500).mapToDouble(i -> i / 100.0).toArray();
    double[] density =
        Arrays.stream(grid)
            .map(
                x ->
                    0.8 * Math.exp(-(x + 1) * (x + 1) / 2)
                        + 0.2 * Math.exp(-(x - 2) * (x - 2) / 0.8) / Math.sqrt(0.4))
            .toArray();
    double[] merit =
        Arrays.stream(grid)
            .map(
                z ->
                    -theta
                        * IntStream.range(0, grid.length)
                            .mapToDouble(
                                i ->
                                    density[i]
                                        * Math.exp(theta / 2 * (grid[i] - z) * (grid[i] - z)))
                            .sum())
            .toArray();
    assertThat(
            MixtureTilt.of(parts, theta, SimpleMatrix.diag(1, 0)).orElseThrow().estimate().get(0))
        .isCloseTo(grid[LogWeights.indexOfMax(merit)], within(0.01));
  }

  @Test
  void quadratureFindsANarrowRidgeInTheBox() {
    // The posterior is the line a + b = 4.5 within the box: from (2.5, 2) to (3, 1.5).
    Estimate estimate =
        run(BOX, Risk.NEUTRAL, Fixtures.steps(Fixtures.linear(1e-8, 1, 1), 1, 4.5)).get(0);
    assertThat(estimate.mean()).containsExactly(Fixtures.row(2.75, 1.75), within(1e-3));
    assertThat(estimate.covariance()[0]).isCloseTo(0.25 / 12, withinPercentage(1));
  }

  @Test
  void quadratureFindsAPosteriorPressedAgainstAWall() {
    // Far beyond the wall, the posterior is exponential with mean R / distance.
    Estimate estimate =
        run(BOX, Risk.NEUTRAL, Fixtures.steps(Fixtures.linear(0.01, 1, 0), 1, 103)).get(0);
    assertThat(estimate.mean()).containsExactly(Fixtures.row(3 - 1e-4, 0), within(1e-7));
  }

  @Test
  void theBankPrunesItsComponentsAsTheRangeBecomesKnown() {
    Estimator bank =
        GaussianSum.bank(
            StateSpace.of(
                new ConstantVelocity(1e-4),
                Fixtures.first(1, FirstMeasurement.Range.of(1000, 25_000)),
                Risk.NEUTRAL));
    Estimate estimate = new Estimate(4);
    Estimator.Pass pass =
        bank.start(Step.of(0, Measurement.of(SONAR, Place.ORIGIN, 0)), 0, estimate)
            .orElseThrow()
            .pass();
    assertThat(pass.state()).hasSize(1 + 15 * 15);
    for (int k = 0; k < 30; k++) {
      Place at = new Place(k % 2 == 0 ? 3000 : 0, 0);
      pass =
          bank.advance(
              pass.state(),
              Step.of(1, Measurement.of(SONAR, at, Angles.bearing(-at.x(), 7000))),
              estimate);
    }
    assertThat(pass.state().length).isLessThanOrEqualTo(1 + 2 * 15);
    assertThat(pass.own().centre()).containsExactly(Fixtures.row(0, 7000, 0, 0), within(60.0));
  }

  @ParameterizedTest
  @CsvSource({"4000, false", "-4000, false", "4000, true", "-4000, true"})
  void bothSidesOfAnArrayAreCarriedUntilItTurns(double east, boolean particles) {
    List<Step> steps = new ArrayList<>();
    Place ship = Place.ORIGIN;
    for (int k = 0; k < 60; k++) {
      double heading = k < 30 ? 0 : 40;
      ship = ship.toward(heading, 80);
      double bearing = Angles.bearing(east - ship.x(), 5000 - ship.y());
      double mirror = 2 * heading - bearing;
      steps.add(
          Step.of(
              10,
              new Measurement(
                  SONAR,
                  ship,
                  Fixtures.row(Math.max(bearing, mirror)),
                  Math.min(bearing, mirror))));
    }
    StateSpace space =
        StateSpace.of(
            new ConstantVelocity(1e-5),
            Fixtures.first(1, FirstMeasurement.Range.of(1000, 20_000)),
            Risk.NEUTRAL);
    List<Estimate> estimates =
        Fixtures.run(
            space.filter(
                particles
                    ? new ParticleEstimator(space, ParticleOptions.of(4000, 1))
                    : GaussianSum.bank(space),
                null),
            4,
            steps);
    assertThat(Math.sqrt(estimates.get(25).covariance()[0])).isGreaterThan(3000);
    assertThat(Fixtures.last(estimates).mean()[0]).isCloseTo(east, within(900.0));
  }

  @Test
  void anImmOfEqualModesIsTheKalmanFilter() {
    Prior prior = Prior.Mixture.of(Fixtures.START);
    StateSpace two =
        new StateSpace(
            new Switching(List.of(Fixtures.PAIR, Fixtures.PAIR), Fixtures.row(5, 20)),
            List.of(),
            prior,
            Risk.of(0.4));
    List<Step> steps = Fixtures.steps(SENSOR, 1, Fixtures.normals(4, 20));
    Fixtures.assertSameMeans(
        Fixtures.run(two.filter(GaussianSum.bank(two), null), 2, steps),
        run(prior, Risk.of(0.4), steps),
        1e-9);
  }

  @Test
  void modesSwitchAsTheClosedFormOfTwoSays() {
    SimpleMatrix transition =
        new Switching(List.of(Fixtures.PAIR, Fixtures.PAIR), Fixtures.row(5, 20)).transition(3);
    double mixed = 1 - Math.exp(-3 * (1 / 5.0 + 1 / 20.0));
    assertThat(Matrices.elements(transition))
        .containsExactly(
            Fixtures.row(1 - 0.8 * mixed, 0.8 * mixed, 0.2 * mixed, 1 - 0.2 * mixed),
            within(1e-12));
  }
}
