package io.risktrack.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.FilterState;
import io.risktrack.filter.StateSpace;
import io.risktrack.filter.Step;
import io.risktrack.filter.kalman.KalmanFilters;
import io.risktrack.filter.kernel.InPlaceFilter;
import io.risktrack.filter.mixture.GaussianSum;
import io.risktrack.formats.model.Model;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The filters that work in place agree with the plain ones, for every kind of motion, sensor, risk
 * and constraint.
 */
class InPlaceFilterTest {
  private static final String CALM = "{type: constant-velocity, noise: 0.01}";

  private static final List<String> MOTIONS =
      List.of(
          "type: constant-velocity, noise: 0.05",
          "type: constant-velocity, noise: 0.05, persistence: 40",
          "type: coordinated-turn, noise: 0.05, turn_noise: 0.001",
          "type: switching, dwell: [60, 20], modes: ["
              + CALM
              + ", {type: constant-velocity, noise: 1}]",
          "type: switching, dwell: [60, 20, 30], modes: ["
              + CALM
              + ", {type: constant-velocity, noise: 1, persistence: 9}, {type: coordinated-turn,"
              + " noise: 0.1, turn_noise: 0.01}]");

  /** Each stands at several places. The first number is the motion's dimensions. */
  private static final List<String> SENSORS =
      List.of(
          "2 type: position, sigma: 10, gate: 3",
          "3 type: position, sigma: {x: 10, y: 10, z: 30, speed: 0.2, course: 2}, tails: 6",
          "2 type: bearing, sigma: 0.5, bias: {sigma: 1, time: 50}, tails: 4",
          "2 type: bearing, wave_speed: 1500, sigma: {bearing: 0.5, frequency: 0.05}, gate: 5",
          "2 type: range-bearing, sigma: {bearing: 0.3, range: 10}, bias: {sigma: {bearing: 1,"
              + " range: 5}, time: 50}, gate: 4",
          "3 type: range-bearing, sigma: {bearing: 0.3, range: 10, elevation: 0.5, range_rate:"
              + " 0.3}, bias: {sigma: {bearing: 1, range: 5, elevation: 1, range_rate: 0.1}, time:"
              + " 50}, gate: 6",
          "2 type: range, sigma: 5, tails: 8",
          "3 type: range-difference, sigma: 5",
          "2 type: arrival, wave_speed: 1500, sigma: 0.003, window: 4");

  private static final List<String> RISKS =
      List.of(
          "",
          "constraint: {}",
          "risk: {theta: 0.3}\nconstraint: {mode: mixed}",
          "risk: {theta: 0.2}\nconstraint: {mode: mixed, mu: 0.9, credit: 2}",
          "risk: {theta: -1}\nconstraint: {mode: minimax}",
          "risk: {theta: 1.1}\nconstraint: {mu: 0.5}",
          "risk: {theta: 0.001, weight: WEIGHT}\nconstraint: {mode: mixed, mu: 0.002}");

  /**
   * Each pair of a motion and a sensor meets two of the risks, and each risk meets every motion and
   * every sensor.
   */
  static Stream<Arguments> models() {
    return IntStream.range(0, 2 * MOTIONS.size() * SENSORS.size())
        .mapToObj(
            i ->
                Arguments.of(
                    MOTIONS.get(i / 2 % MOTIONS.size()),
                    SENSORS.get(i / 2 / MOTIONS.size()),
                    RISKS.get(i % RISKS.size())));
  }

  @ParameterizedTest
  @MethodSource("models")
  void takesTheSameStepsAsThePlainFilter(String motion, String sensor, String risk) {
    compare(
        motion,
        sensor,
        motion.contains("switching") ? "imm" : "kalman",
        stations(sensor.substring(2)),
        risk);
  }

  static Stream<Arguments> banks() {
    return IntStream.range(0, 2 * RISKS.size())
        .mapToObj(i -> Arguments.of(MOTIONS.get(i % MOTIONS.size()), RISKS.get(i % RISKS.size())));
  }

  /**
   * Bearings from almost one place leave the range open. The bank then loses hypotheses, and
   * changes their order.
   */
  @ParameterizedTest
  @MethodSource("banks")
  void takesTheSameStepsWhileTheRangeIsUnknown(String motion, String risk) {
    String sensor = "2 type: bearing, sigma: 0.5, gate: 3";
    Set<Integer> sizes =
        compare(
            motion,
            sensor,
            motion.contains("switching") ? "imm" : "range-bank",
            "  a: {%1$s, at: [0, 0]}\n  b: {%1$s, at: [40, 40]}\n".formatted(sensor.substring(2)),
            risk);
    assertThat(sizes).hasSizeGreaterThan(1);
  }

  /** Returns the sizes that the state has had. */
  private static Set<Integer> compare(
      String motion, String sensor, String filter, String stations, String risk) {
    String text =
        "motion: {%s, dimensions: %c}\nprior: {speed: 4, vertical_speed: 1, range: [300, 9000]}\nfilter: {type: %s}\n%s\nsensors:\n%s"
            .formatted(motion, sensor.charAt(0), filter, risk, stations);
    int size = Simulated.parse(text.replace("WEIGHT", "sensor")).state().size();
    SimpleMatrix weight =
        Matrices.resize(Matrices.of(new double[] {1, 0.5}, new double[] {0.5, 2}), size, size);
    Model model = Simulated.parse(text.replace("WEIGHT", Arrays.deepToString(weight.toArray2())));
    StateSpace space = model.parts().space().orElseThrow();
    Constraint constraint = model.parts().constraint();
    boolean imm = !filter.equals("kalman");
    Filter plain =
        imm
            ? space.filter(GaussianSum.bank(space), constraint)
            : KalmanFilters.plain(space, constraint);
    Counted counted = new Counted(plain, new AtomicInteger());
    Filter fast =
        imm
            ? InPlaceFilter.imm(counted, space, constraint)
            : InPlaceFilter.kalman(counted, space, constraint);
    Scenario scenario =
        Scenario.calm(1, 40, 5, 3)
            .withManoeuvres(1)
            .withOutliers(sensor.matches(".*(gate|tails).*") ? 0.03 : 0);
    List<Recording.TimedReadings> steps =
        Recording.simulate(model, rows -> new Simulator(model, scenario).run(truth -> {}, rows))
            .targets()
            .get("t1");
    FilterState state = new FilterState();
    Estimate expected = new Estimate(model.state().size());
    Estimate actual = new Estimate(model.state().size());
    Random random = new Random(1);
    int taken = 0;
    Set<Integer> sizes = new HashSet<>();
    for (Recording.TimedReadings readings : steps) {
      Step step = new Step(4 + 2 * random.nextDouble(), readings.measurements(model));
      expected.reset(step.measurements().size());
      actual.reset(step.measurements().size());
      if (!state.isStarted()) {
        plain.start(state, step, 1, expected);
        continue;
      }
      FilterState copy = new FilterState();
      copy.setBelief(state.belief().clone());
      copy.setGame(state.game().clone());
      plain.advance(state, step, expected);
      fast.advance(copy, step, actual);
      assertClose(copy.belief(), state.belief());
      assertClose(copy.game(), state.game());
      assertClose(numbers(actual, step), numbers(expected, step));
      assertThat(actual.verdict()).isEqualTo(expected.verdict());
      assertThat(actual.breakdown()).isEqualTo(expected.breakdown());
      sizes.add(state.belief().length);
      taken += expected.breakdown() == null ? 1 : 0;
    }
    // A breakdown is always left to the plain filter, and other steps seldom are.
    assertThat(counted.steps.get()).isLessThanOrEqualTo(steps.size() - taken / 2);

    return sizes;
  }

  private static String stations(String sensor) {
    return IntStream.range(0, sensor.matches(".*(range,|difference|arrival).*") ? 5 : 3)
        .mapToObj(
            i -> {
              Place at = Place.ORIGIN.toward(20 + 72.0 * i, 2500);
              return "  s%d: {%s, at: [%d, %d, %d]}\n"
                  .formatted(i, sensor, Math.round(at.x()), Math.round(at.y()), i % 2 * 2000);
            })
        .collect(Collectors.joining());
  }

  private static double[] numbers(Estimate estimate, Step step) {
    Packer numbers =
        new Packer()
            .add(estimate.mean())
            .add(estimate.covariance())
            .add(estimate.belief())
            .add(
                new double[] {
                  estimate.theta(), estimate.logRisk(), estimate.ownCost(), estimate.worstCaseCost()
                });
    for (int i = 0; i < step.measurements().size(); i++) {
      numbers
          .add(estimate.innovations().distance(i))
          .add(estimate.innovations().logLikelihood(i, step.measurements().get(i)));
    }
    return numbers.toArray();
  }

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i])
          .as("number %d", i)
          .isCloseTo(
              expected[i],
              within(Double.isNaN(expected[i]) ? 0 : 1e-7 * (1 + Math.abs(expected[i]))));
    }
  }

  private record Counted(Filter plain, AtomicInteger steps) implements Filter {
    @Override
    public String layout() {
      return plain.layout();
    }

    @Override
    public boolean start(FilterState state, Step step, long seed, Estimate estimate) {
      return plain.start(state, step, seed, estimate);
    }

    @Override
    public void advance(FilterState state, Step step, Estimate estimate) {
      steps.incrementAndGet();
      plain.advance(state, step, estimate);
    }
  }
}
