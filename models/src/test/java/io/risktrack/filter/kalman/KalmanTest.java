package io.risktrack.filter.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.risktrack.Fixtures;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.Risk;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.Verdict;
import io.risktrack.filter.kernel.InPlaceFilter;
import io.risktrack.math.Angles;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Polynomial;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.CoordinatedTurn;
import io.risktrack.motion.Motion;
import io.risktrack.motion.PolynomialMotion;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.PlanarSensor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KalmanTest {
  private static final Instrument RADAR = Fixtures.planar(PlanarSensor.Kind.RANGE_BEARING, 1, 15);
  private static final Instrument CAMERA = Fixtures.planar(PlanarSensor.Kind.BEARING, 0.5);
  private static final Instrument FIX = Fixtures.planar(PlanarSensor.Kind.POSITION, 20, 10);

  private static StateSpace space(double density, double theta) {
    return StateSpace.of(new ConstantVelocity(density), Fixtures.first(10, null), Risk.of(theta));
  }

  private static Measurement see(Instrument instrument, double x, double y, Random random) {
    double[] values = instrument.observe(Fixtures.row(x, y, 0, 0), Place.ORIGIN);
    for (int i = 0; i < values.length; i++) {
      values[i] += random.nextGaussian() * Math.sqrt(instrument.sensor().noise().get(i, i));
    }
    return Measurement.of(instrument, Place.ORIGIN, values);
  }

  @ParameterizedTest
  @CsvSource({"0, WATCH", "0.5, MIXED", "-2, MINIMAX", "1.4, MIXED"})
  void theFixedSizeKernelAgreesWithThePlainFilter(double theta, Constraint.Mode mode) {
    Random random = new Random(1);
    List<Step> steps = new ArrayList<>();
    for (int k = 0; k < 300; k++) {
      double x = -900 + 6.0 * k;
      double y = 1500 + 9.0 * Math.max(0, k - 150);
      List<Measurement> all =
          List.of(see(RADAR, x, y, random), see(CAMERA, x, y, random), see(FIX, x, y, random));
      steps.add(
          new Step(
              0.5 + random.nextDouble(),
              k == 0 ? all : all.subList(k % 3, 3 - (k % 2) * (k % 3 == 2 ? 0 : 1))));
    }
    Constraint constraint = new Constraint(mode, 0.9, 5);
    Filter fast = KalmanFilters.of(space(0.05, theta), constraint);
    List<Estimate> actual = Fixtures.run(fast, 4, steps);
    List<Estimate> expected =
        Fixtures.run(KalmanFilters.plain(space(0.05, theta), constraint), 4, steps);
    assertThat(fast).isInstanceOf(InPlaceFilter.class);
    Fixtures.assertSameMeans(actual, expected, 1e-6);
    for (int k = 0; k < steps.size(); k++) {
      assertThat(actual.get(k).covariance())
          .containsExactly(expected.get(k).covariance(), within(1e-6));
      assertThat(actual.get(k).logRisk()).isCloseTo(expected.get(k).logRisk(), within(1e-7));
      assertThat(actual.get(k).worstCaseCost())
          .isCloseTo(expected.get(k).worstCaseCost(), within(1e-6));
      assertThat(actual.get(k).verdict()).isEqualTo(expected.get(k).verdict());
      assertThat(actual.get(k).theta()).isEqualTo(expected.get(k).theta());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1000, 0})
  void followsATargetNorthOfTheSensorOrRightThroughIt(double north) {
    Random random = new Random(2);
    List<Step> steps =
        IntStream.rangeClosed(-100, 100)
            .mapToObj(
                k -> {
                  Measurement measurement = see(RADAR, 10.0 * k, north, random);
                  return Step.of(
                      1,
                      Measurement.of(
                          RADAR,
                          Place.ORIGIN,
                          Angles.compass(measurement.values()[0]),
                          Math.abs(measurement.values()[1])));
                })
            .toList();
    List<Estimate> estimates = Fixtures.run(KalmanFilters.of(space(0.1, 0), null), 4, steps);
    assertThat(estimates).allMatch(Estimate::isSound);
    assertThat(estimates.get(105).mean()[0]).isCloseTo(50, within(30.0));
    assertThat(Fixtures.last(estimates).mean())
        .containsExactly(Fixtures.row(1000, north, 10, 0), within(30.0));
  }

  @Test
  void aTargetAtTheSensorsOwnPlaceStartsAndGoesOn() {
    List<Step> steps =
        Collections.nCopies(
            5,
            Step.of(
                1,
                Measurement.of(RADAR, Place.ORIGIN, 0, 0),
                Measurement.of(CAMERA, Place.ORIGIN, 10)));
    assertThat(
            Fixtures.run(
                KalmanFilters.of(space(0.1, 0.3), new Constraint(Constraint.Mode.MIXED, 0.9, 20)),
                4,
                steps))
        .allMatch(Estimate::isSound);
  }

  @Test
  void theCovarianceStaysPositiveWithAVeryPreciseSensorOverALongRun() {
    Instrument precise = Fixtures.planar(PlanarSensor.Kind.RANGE_BEARING, 1e-6, 1e-5);
    Random random = new Random(3);
    List<Step> steps =
        IntStream.range(0, 50_000)
            .mapToObj(k -> Step.of(1, see(precise, 500 + 0.1 * k, 2000, random)))
            .toList();
    List<Estimate> estimates =
        Fixtures.run(
            KalmanFilters.of(space(1e-6, 0.5), new Constraint(Constraint.Mode.WATCH, 0.9, 20)),
            4,
            steps);
    assertThat(estimates)
        .allMatch(
            e -> Matrices.root(new SimpleMatrix(4, 4, true, e.covariance())).getNumCols() == 4);
  }

  @Test
  void theProcessNoiseFollowsTheTimeStep() {
    Motion motion = new ConstantVelocity(0.3);
    Gaussian belief = new Gaussian(Matrices.column(1, 2, 3, 4), SimpleMatrix.identity(4));
    assertThat(Matrices.elements(motion.predict(motion.predict(belief, 0.7), 2.3).covariance()))
        .containsExactly(Matrices.elements(motion.predict(belief, 3).covariance()), within(1e-12));
  }

  @Test
  void aTrackStartsAtAFixOrAtCrossingBearingsButNotAtOne() {
    Filter filter = KalmanFilters.of(space(0.1, 0), null);
    Measurement northEast = Measurement.of(CAMERA, Place.ORIGIN, 45);
    Estimate estimate = new Estimate(4);
    assertThat(filter.start(new FilterState(), Step.of(0, northEast), 0, estimate)).isFalse();
    Step crossing = Step.of(0, northEast, Measurement.of(CAMERA, new Place(200, 0), 315));
    assertThat(Fixtures.run(filter, 4, List.of(crossing)).get(0).mean())
        .containsExactly(Fixtures.row(100, 100, 0, 0), within(1e-9));
    Estimate fixed =
        Fixtures.run(filter, 4, List.of(Step.of(0, Measurement.of(FIX, Place.ORIGIN, 3, 4))))
            .get(0);
    assertThat(fixed.covariance())
        .containsExactly(Matrices.elements(SimpleMatrix.diag(400, 100, 100, 100)), within(1e-9));
  }

  @Test
  void centralDifferencesGiveAQuadraticsMomentsWhereTheTangentDoesNot() {
    Motion square =
        new PolynomialMotion(
            List.of("x"), new Polynomial(Fixtures.row(0, 0, 1)), Matrices.column(0));
    Gaussian belief = new Gaussian(Matrices.column(3), Matrices.column(2));
    Gaussian image = Approximation.CENTRAL_DIFFERENCE.predict(belief, square, 1);
    assertThat(image.mean().get(0)).isCloseTo(9 + 2, within(1e-12));
    assertThat(image.covariance().get(0)).isCloseTo(4 * 9 * 2 + 2 * 4, within(1e-10));
    assertThat(Approximation.TANGENT.predict(belief, square, 1).mean().get(0)).isEqualTo(9);
  }

  @Test
  void aCoordinatedTurnComesFullCircle() {
    double[] state = {10, 20, 0, 5, 3};
    assertThat(new CoordinatedTurn(0, 0).advance(state, 120)).containsExactly(state, within(1e-9));
    double radius = 5 / Math.toRadians(3);
    assertThat(new CoordinatedTurn(0, 0).advance(state, 30))
        .containsExactly(Fixtures.row(10 + radius, 20 + radius, 5, 0, 3), within(1e-9));
  }

  @Test
  void logRiskIsTheLogOfTheExpectedCost() {
    Instrument sensor = Fixtures.linear(0.7, 1, 0.5);
    Filter filter =
        KalmanFilters.of(
            StateSpace.of(
                Fixtures.PAIR,
                Prior.Mixture.of(Fixtures.START),
                Fixtures.risk(0.1, SimpleMatrix.identity(2))),
            null);
    Random random = new Random(4);
    Function<SimpleMatrix, SimpleMatrix> noise =
        covariance ->
            Matrices.cholesky(covariance)
                .mult(Matrices.column(random.nextGaussian(), random.nextGaussian()));
    int runs = 20_000;
    double cost = 0;
    double claimed = 0;
    for (int i = 0; i < runs; i++) {
      List<SimpleMatrix> path =
          Stream.iterate(
                  Fixtures.START.mean().plus(noise.apply(Fixtures.START.covariance())),
                  x ->
                      Matrices.column(Fixtures.PAIR.advance(Matrices.elements(x), 1))
                          .plus(noise.apply(Fixtures.PAIR.noise(1))))
              .limit(4)
              .toList();
      List<Estimate> estimates =
          Fixtures.run(
              filter,
              2,
              Fixtures.steps(
                  sensor,
                  1,
                  path.stream()
                      .mapToDouble(
                          x -> x.get(0) + 0.5 * x.get(1) + Math.sqrt(0.7) * random.nextGaussian())
                      .toArray()));
      cost +=
          Math.exp(
                  0.05
                      * IntStream.range(0, 4)
                          .mapToDouble(
                              k ->
                                  Math.pow(
                                      path.get(k)
                                          .minus(Matrices.column(estimates.get(k).mean()))
                                          .normF(),
                                      2))
                          .sum())
              / runs;
      claimed = Fixtures.last(estimates).logRisk();
    }
    assertThat(Math.log(cost)).isCloseTo(claimed, withinPercentage(3));
  }

  @Test
  void aGameThatBreaksDownSaysSoAndNeverRunsOn() {
    StateSpace space =
        StateSpace.of(
            Fixtures.PAIR,
            Prior.Mixture.of(Fixtures.START),
            Fixtures.risk(0, SimpleMatrix.identity(2)));
    List<Step> steps = Fixtures.steps(Fixtures.linear(0.7, 1, 0.5), 1, Fixtures.normals(5, 40));
    List<Estimate> restarting =
        Fixtures.run(
            KalmanFilters.of(space, new Constraint(Constraint.Mode.WATCH, 0.7, 20)), 2, steps);
    assertThat(restarting)
        .anyMatch(e -> e.breakdown() != null)
        .anyMatch(e -> e.breakdown() == null)
        .allMatch(Estimate::isSound);
    assertThat(
            Fixtures.run(
                KalmanFilters.of(space, new Constraint(Constraint.Mode.MIXED, 50, 20)), 2, steps))
        .allMatch(e -> e.verdict() == Verdict.INFEASIBLE && e.breakdown() != null);
  }
}
