package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.engine.replay.Pipeline;
import io.risktrack.engine.replay.ResultSink;
import io.risktrack.filter.Verdict;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.log.ReadOptions;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.Solution;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.sensor.spatial.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One zigzagging ship hears a steady contact on a line array, every ten seconds for 40 minutes. */
class ObserverTest {
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.00001}
      sensors: {array: {type: bearing, sigma: 1, line_array: true}}
      prior: {type: first-measurement, speed: 5, range: [500, 30000]}
      observer: array
      """;
  private static final String BANK = MODEL + "filter: {type: range-bank}\n";
  private static final int STEPS = 240;
  private static final Place VELOCITY = new Place(-2, 3);

  @TempDir Path folder;

  private static double heading(int step) {
    return step / 48 % 2 == 0 ? 45 : 315;
  }

  private static Place ship(int step) {
    Place place = Place.ORIGIN;
    for (int k = 1; k <= step; k++) {
      place = place.toward(heading(k), 60);
    }
    return place;
  }

  private static Place contact(int step) {
    return Vectors.plus(new Place(9000, 2000), 10.0 * step, VELOCITY);
  }

  private static double bearing(int step) {
    Place to = Vectors.plus(contact(step), -1, ship(step));
    return Math.toDegrees(Math.atan2(to.x(), to.y()));
  }

  /** The cells are made of the heading and the relative bearing. */
  private Path log(String headings, BiFunction<Double, Double, String> cells) throws IOException {
    Random random = new Random(7);
    List<String> lines =
        new ArrayList<>(List.of("time,target,sensor,sensor_x,sensor_y," + headings));
    for (int step = 0; step < STEPS; step++) {
      double relative = Angles.wrap(bearing(step) + random.nextGaussian() - heading(step), 360);
      lines.add(
          "%d,c,array,%s,%s,%s"
              .formatted(
                  10 * step, ship(step).x(), ship(step).y(), cells.apply(heading(step), relative)));
    }
    return Files.write(folder.resolve("log.csv"), lines);
  }

  private Path relative() throws IOException {
    return log("sensor_heading,relative_bearing", (heading, angle) -> heading + "," + angle);
  }

  private static ReplayResult replay(Path log, String model) throws IOException {
    return Replay.ofLogs(log).model("m", model).run();
  }

  private static double lastMiss(ReplayResult result) {
    Map<String, Double> state = result.estimates().get(STEPS - 1).state();
    return new Place(state.get("x"), state.get("y")).distance(contact(STEPS - 1));
  }

  private List<Solution> solutions(String model) throws IOException {
    List<Solution> solutions = new ArrayList<>();
    ResultSink sink =
        new ResultSink() {
          @Override
          public void estimate(TargetEstimate estimate) {
            solutions.add(estimate.solution());
          }
        };
    try (LogSet log = LogSet.of(List.of(relative()), ReadOptions.NONE)) {
      new Pipeline(folder, 0, false, remark -> {})
          .run(log, List.of(new ModelText("m.yaml", model).parse()), List.of(sink));
    }
    return solutions;
  }

  @ParameterizedTest
  @ValueSource(strings = {"range-bank", "particle"})
  void thetaDoesNotMakeTheRangeRunAway(String filter) throws IOException {
    ReplayResult result =
        replay(relative(), MODEL + "filter: {type: " + filter + "}\nrisk: {theta: 0.3}");
    assertThat(result.alerts()).isEmpty();
    assertThat(result.summary().warnings()).isEmpty();
    assertThat(lastMiss(result)).isLessThan(0.1 * contact(0).distance(ship(0)));
  }

  @Test
  void aThetaThatIsTooHighIsNamed() throws IOException {
    assertThat(replay(relative(), BANK + "risk: {theta: 0.9}").summary().warnings())
        .anyMatch(warning -> warning.contains("risk.theta is 0.9"));
  }

  @Test
  void theConstraintWaitsUntilTheSideIsKnown() throws IOException {
    ReplayResult result = replay(relative(), BANK + "constraint: {}");
    assertThat(result.alerts()).isEmpty();
    assertThat(result.estimates().get(10).constraint()).isNull();
    assertThat(result.estimates().get(STEPS - 1).constraint()).isEqualTo(Verdict.MET);
  }

  @Test
  void redAndGreenBesideAHeadingAreTheTwoTrueBearings() throws IOException {
    Path marked =
        log(
            "Heading,Rel. bearing",
            (heading, angle) -> heading + (angle < 0 ? ",Red " : ",Green ") + Math.abs(angle));
    double miss = lastMiss(replay(marked, BANK));
    Path both =
        log(
            "bearing,ambiguous_bearing",
            (heading, angle) -> (heading + angle) + "," + (heading - angle));
    assertThat(lastMiss(replay(both, BANK.replace(", line_array: true", ""))))
        .isCloseTo(miss, within(1e-3));
  }

  @Test
  void aRelativeBearingWithNoHeadingSaysWhatItLacks() throws IOException {
    Path log =
        log(
            "sensor_heading,relative_bearing",
            (heading, angle) -> (heading == 45 ? "45," : ",") + angle);
    assertThat(replay(log, BANK).rejects())
        .hasSize(96)
        .allMatch(reject -> reject.message().contains("sensor_heading"));
  }

  @Test
  void aGuessedModelOfOneMovingSensorFindsTheRange() throws IOException {
    ReplayResult result =
        Replay.ofLogs(log("bearing", (heading, angle) -> "" + (heading + angle))).run();
    assertThat(result.summary().models().values())
        .singleElement()
        .asString()
        .contains("observer: \"array\"");
    assertThat(lastMiss(result)).isLessThan(0.1 * contact(0).distance(ship(0)));
  }

  @Test
  void twoFixedStationsWithNoNamesAreNoObserver() throws IOException {
    List<String> lines = new ArrayList<>(List.of("time,target,sensor_x,sensor_y,bearing"));
    IntStream.range(0, 40)
        .forEach(k -> lines.add(k + (k % 2 == 0 ? ",c,0,0,45" : ",c,9000,0,315")));
    assertThat(
            Replay.ofLogs(Files.write(folder.resolve("two.csv"), lines))
                .run()
                .summary()
                .models()
                .values())
        .singleElement()
        .asString()
        .doesNotContain("observer");
  }

  @ParameterizedTest
  @ValueSource(strings = {"range-bank", "particle"})
  void theSolutionSaysWhatIsUnknownAndThenHoldsTheTruth(String filter) throws IOException {
    List<Solution> solutions = solutions(MODEL + "filter: {type: " + filter + "}");
    Solution early = solutions.get(10);
    assertThat(early.sides()).hasSize(2).allMatch(side -> Math.abs(side.probability() - 0.5) < 0.2);
    assertThat(early.observer().isRangeKnown()).isFalse();
    if (filter.equals("range-bank")) {
      assertThat(solutions.subList(0, 40))
          .allMatch(each -> each.observer().intervals().get(1).median() < 45);
    }
    assertThat(solutions.get(0).observer().intervals()).hasSize(4);

    int last = STEPS - 1;
    Solution late = solutions.get(last);
    assertThat(late.sides()).isEmpty();
    assertThat(late.observer().isRangeKnown()).isTrue();
    Place offset = Vectors.plus(contact(last), -1, ship(last));
    Place closing = Vectors.plus(VELOCITY, -1, Place.ORIGIN.toward(heading(last), 6));
    double until =
        -(offset.x() * closing.x() + offset.y() * closing.y())
            / Math.pow(closing.distance(Place.ORIGIN), 2);
    double[] truth = {
      offset.distance(Place.ORIGIN),
      Angles.compass(bearing(last)),
      VELOCITY.distance(Place.ORIGIN),
      Angles.compass(Math.toDegrees(Math.atan2(VELOCITY.x(), VELOCITY.y()))),
      Vectors.plus(offset, until, closing).distance(Place.ORIGIN),
      until
    };
    for (int i = 0; i < truth.length; i++) {
      Solution.Interval interval = late.observer().intervals().get(i);
      // One draw of the noise may well fall outside a 90% interval, but not outside twice that.
      assertThat(interval.median())
          .as(Solution.QUANTITIES.get(i))
          .isCloseTo(truth[i], within(interval.high() - interval.low()));
      assertThat(interval.high() - interval.low()).isLessThan(truth[i]);
    }
  }
}
