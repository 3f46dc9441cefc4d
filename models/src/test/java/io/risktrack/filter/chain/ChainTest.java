package io.risktrack.filter.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.Fixtures;
import io.risktrack.Recorder;
import io.risktrack.filter.Constraint;
import io.risktrack.filter.Estimate;
import io.risktrack.filter.Filter;
import io.risktrack.filter.Risk;
import io.risktrack.filter.Verdict;
import io.risktrack.math.Angles;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.motion.MarkovChain;
import io.risktrack.prior.Prior;
import io.risktrack.sensor.Instrument;
import io.risktrack.sensor.LinearSensor;
import io.risktrack.sensor.Measurement;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.Sensor;
import io.risktrack.sensor.StateNoiseSensor;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import io.risktrack.track.TrackPolicy;
import io.risktrack.track.Tracker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
  private static MarkovChain chain(
      double[][] values,
      List<MarkovChain.Arrivals> arrivals,
      double period,
      MarkovChain.Lattice lattice) {
    return new MarkovChain(List.of("v"), values, List.of(), arrivals, period, lattice);
  }

  private static double[] chances(Random random, int size) {
    return LogWeights.weights(
        IntStream.range(0, size)
            .mapToDouble(
                i ->
                    i > 0 && random.nextDouble() < 0.2
                        ? Double.NEGATIVE_INFINITY
                        : 3 * random.nextDouble())
            .toArray());
  }

  /** The definitions themselves, over every path of a small chain. */
  private record Paths(
      double[] values,
      double[] prior,
      double[][] transition,
      double[] measured,
      double theta,
      double mu) {
    double loss(int state, int choice) {
      return Math.pow(values[state] - values[choice], 2) / 2;
    }

    /** The expected cost and the worst-case cost of a choice at the step after the earlier ones. */
    double[] costs(List<Integer> own, List<Integer> emitted, int choice) {
      int size = values.length;
      int step = own.size();
      double expected = 0;
      double worst = Double.NEGATIVE_INFINITY;
      for (int code = 0; code < Math.pow(size, step + 1); code++) {
        double logChance = 0;
        double risk = 0;
        double game = 0;
        int state = -1;
        for (int k = 0, rest = code; k <= step; k++, rest /= size) {
          double move = Math.log(k == 0 ? prior[rest % size] : transition[state][rest % size]);
          state = rest % size;
          double fit = Math.pow(measured[k] - values[state], 2) / 2;
          logChance += move - fit;
          risk += loss(state, k < step ? own.get(k) : choice);
          game +=
              loss(state, k < step ? emitted.get(k) : choice)
                  + (k == 0 ? move : move / mu)
                  - fit / mu;
        }
        expected +=
            Math.exp(logChance)
                * (theta == 0 ? loss(state, choice) : Math.exp(theta * risk) / theta);
        worst = Math.max(worst, game);
      }
      return new double[] {expected, worst};
    }
  }

  @Test
  void everyEstimateAndCostEqualsTheEnumerationOfAllPaths() {
    Set<Verdict> seen = EnumSet.noneOf(Verdict.class);
    for (int seed = 0; seed < 240; seed++) {
      Random random = new Random(seed);
      int size = 2 + seed % 3;
      double[][] transition =
          Stream.generate(() -> chances(random, size)).limit(size).toArray(double[][]::new);
      Paths paths =
          new Paths(
              random.doubles(size, 0, 4).toArray(),
              chances(random, size),
              transition,
              random.doubles(5, -1, 5).toArray(),
              seed % 4 == 0 ? 0 : random.nextDouble(-0.5, 1),
              random.nextDouble(0.3, 3));
      Constraint.Mode mode = List.of(Constraint.Mode.values()).get(seed / 3 % 3);
      MarkovChain chain =
          chain(
              Arrays.stream(paths.values).mapToObj(Fixtures::row).toArray(double[][]::new),
              MarkovChain.arrivalsOf(transition),
              0,
              null);
      Filter filter =
          new ChainFilter(
              chain,
              new Prior.Probabilities(paths.prior),
              Fixtures.risk(paths.theta, Matrices.column(1)),
              new Constraint(mode, paths.mu, Double.POSITIVE_INFINITY));
      List<Integer> own = new ArrayList<>();
      List<Integer> emitted = new ArrayList<>();
      for (Estimate estimate :
          Fixtures.run(filter, 1, Fixtures.steps(Fixtures.linear(1, 1), 1, paths.measured))) {
        double[][] costs =
            IntStream.range(0, size)
                .mapToObj(j -> paths.costs(own, emitted, j))
                .toArray(double[][]::new);
        int cheapest =
            LogWeights.indexOfMax(Arrays.stream(costs).mapToDouble(c -> -c[0]).toArray());
        int safest = LogWeights.indexOfMax(Arrays.stream(costs).mapToDouble(c -> -c[1]).toArray());
        int admissible =
            LogWeights.indexOfMax(
                Arrays.stream(costs)
                    .mapToDouble(c -> c[1] <= 0 ? -c[0] : Double.NEGATIVE_INFINITY)
                    .toArray());
        int expected =
            mode == Constraint.Mode.WATCH
                ? cheapest
                : mode == Constraint.Mode.MIXED && costs[safest][1] <= 1e-12 ? admissible : safest;
        assertThat(estimate.cell()).as("seed %d", seed).isEqualTo(expected);
        assertThat(estimate.worstCaseCost()).isCloseTo(costs[expected][1], within(1e-9));
        assertThat(estimate.ownCost()).isCloseTo(costs[cheapest][1], within(1e-9));
        own.add(cheapest);
        emitted.add(expected);
        seen.add(estimate.verdict());
      }
    }
    assertThat(seen).containsExactly(Verdict.values());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void branchAndBoundEqualsTryingEveryChoice(boolean ring) {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int size = 2 + random.nextInt(60);
      StateSelector choices =
          new LatticeSelector(
              new MarkovChain.Lattice(0, 0.3, size, ring), random.nextDouble(0.01, 2));
      double[] logs = Arrays.stream(chances(random, size)).map(p -> Math.log(p) * 6).toArray();
      double total = LogWeights.sum(logs);
      Arrays.setAll(logs, i -> logs[i] - total);
      for (double theta : new double[] {0, 0.7, -0.7, StateSelector.WORST}) {
        IntPredicate allowed = j -> j == 1 || (j * 7 + size) % 5 != 0;
        IntToDoubleFunction cost = j -> StateSelector.cost(logs, theta, choices.losses(j));
        assertThat(cost.applyAsDouble(choices.cheapest(logs, theta, allowed)))
            .isCloseTo(
                IntStream.range(0, size).filter(allowed).mapToDouble(cost).min().orElseThrow(),
                within(1e-12));
      }
      boolean[] admissible = choices.admissible(logs);
      IntStream.range(0, size)
          .forEach(
              j ->
                  assertThat(admissible[j])
                      .isEqualTo(
                          StateSelector.cost(logs, StateSelector.WORST, choices.losses(j)) <= 0));
    }
  }

  @Test
  void aRingsEstimateCrossesNorthTheShortWay() {
    MarkovChain.Lattice ring = new MarkovChain.Lattice(0, 1, 360, true);
    Prior.Probabilities flat = new Prior.Probabilities(LogWeights.weights(new double[360]));
    Filter filter =
        new ChainFilter(
            chain(ring.values(), ring.walk(Fixtures.row(1, 0.8, 0.4)), 0, ring),
            flat,
            Risk.of(0.01),
            null);
    Instrument sonar =
        Instrument.plain(
            "s", new LinearSensor(List.of("b"), Matrices.column(1), Matrices.column(1), 360), 1);
    List<Estimate> estimates =
        Fixtures.run(
            filter,
            1,
            Fixtures.steps(
                sonar, 1, IntStream.range(350, 370).mapToDouble(b -> b % 360).toArray()));
    IntStream.range(0, 20)
        .forEach(
            k ->
                assertThat(Angles.wrap(estimates.get(k).mean()[0] - (350 + k), 360))
                    .isCloseTo(0, within(1.0)));
  }

  @Test
  void aGapOfSeveralPeriodsIsSeveralTransitionsAndNoiseMayDifferByState() {
    double[][] transition = {{0.9, 0.1}, {0.3, 0.7}};
    Sensor blind = new LinearSensor(List.of("z"), Matrices.column(0), Matrices.column(1), 0);
    Filter filter =
        new ChainFilter(
            chain(new double[][] {{0}, {1}}, MarkovChain.arrivalsOf(transition), 0.5, null),
            new Prior.Probabilities(Fixtures.row(1, 0)),
            Risk.NEUTRAL,
            null);
    double stayed =
        Matrices.of(transition)
            .mult(Matrices.of(transition))
            .mult(Matrices.of(transition))
            .get(0, 0);
    assertThat(
            Fixtures.run(filter, 1, Fixtures.steps(Instrument.plain("s", blind, 1), 1.5, 0, 0))
                .get(1)
                .probabilities()[0])
        .isCloseTo(stayed, within(1e-12));
    Instrument varying =
        Instrument.plain(
            "s", new StateNoiseSensor(blind, List.of(Matrices.column(1), Matrices.column(4))), 1);
    assertThat(
            Fixtures.run(filter, 1, Fixtures.steps(varying, 1.5, 0, 0)).get(1).probabilities()[0])
        .isCloseTo(stayed / (stayed + (1 - stayed) / 2), within(1e-12));
  }

  @Test
  void aMillionStepsWithWildMeasurementsStayFiniteAndStillAlert() {
    MarkovChain chain =
        chain(
            new double[][] {{0}, {6}},
            MarkovChain.arrivalsOf(new double[][] {{0.99, 0.01}, {0.01, 0.99}}),
            0,
            null);
    Filter filter =
        new ChainFilter(
            chain,
            new Prior.Probabilities(Fixtures.row(0.5, 0.5)),
            Risk.of(0.05),
            new Constraint(Constraint.Mode.WATCH, 0.6, 1));
    Tracker tracker = new Tracker("m", 1, filter, TrackPolicy.DEFAULT);
    Track track = new Track();
    Recorder recorder = new Recorder();
    Random random = new Random(1);
    int steps = 1_000_000;
    for (int k = 0; k < steps; k++) {
      double value =
          k >= steps - 100
              ? (k >= steps - 50 && k < steps - 40 ? 3 + 0.1 * (k % 2) : 0)
              : k % 1000 == 500 ? 100 : 0.3 * random.nextGaussian();
      tracker.step(
          track,
          "t",
          k,
          List.of(Measurement.of(Fixtures.linear(1, 1), Place.ORIGIN, value)),
          recorder);
    }
    assertThat(recorder.means).hasSize(steps);
    assertThat(recorder.alerts).noneMatch(alert -> alert.kind() == Alert.Kind.BREAKDOWN);
    assertThat(recorder.alerts.stream().filter(alert -> alert.time() >= steps - 100))
        .extracting(Alert::status)
        .containsExactly(Alert.Status.RAISED, Alert.Status.CLEARED);
  }
}
