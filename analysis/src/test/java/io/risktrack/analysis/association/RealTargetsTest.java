package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.simulate.BuiltInScenario;
import io.risktrack.analysis.simulate.BuoyField;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.analysis.simulate.Troubles;
import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.EstimateRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Targets that are quiet, fall silent or call, and sensors that are jammed or seldom hear. */
class RealTargetsTest {
  private static final int BUOYS = 16;

  @TempDir private Path folder;

  private static String model(BuiltInScenario kind) {
    return (kind == BuiltInScenario.FIELD ? BuoyField.model(BUOYS) : kind.model(false)).text();
  }

  private ReplayResult replay(BuiltInScenario kind, int steps, Troubles troubles)
      throws IOException {
    return replay(model(kind), kind.usual(Simulated.parse(model(kind)), BUOYS, steps, 7), troubles);
  }

  private ReplayResult replay(String model, Scenario scenario, Troubles troubles)
      throws IOException {
    new Simulator(Simulated.parse(model), scenario, troubles).write(folder);
    return new Simulated(folder).replay(model);
  }

  /** The median distance from an estimate to the nearest target at the nearest time. */
  private double medianError(ReplayResult result) throws IOException {
    NavigableMap<Long, List<Place>> truth = new TreeMap<>();
    for (String line : Files.readAllLines(folder.resolve("truth.csv")).stream().skip(1).toList()) {
      String[] cells = line.split(",", -1);
      truth
          .computeIfAbsent(Instant.parse(cells[0]).toEpochMilli(), time -> new ArrayList<>())
          .add(new Place(Double.parseDouble(cells[2]), Double.parseDouble(cells[3])));
    }
    double[] errors =
        result.estimates().stream()
            .mapToDouble(
                estimate ->
                    truth.floorEntry(estimate.time().toEpochMilli()).getValue().stream()
                        .mapToDouble(
                            new Place(estimate.state().get("x"), estimate.state().get("y"))
                                ::distance)
                        .min()
                        .orElseThrow())
            .sorted()
            .toArray();
    return errors[errors.length / 2];
  }

  @ParameterizedTest
  @CsvSource({"TONES, 150, 150", "WHALES, 200, 200", "ARRIVALS, 200, 40", "TOWED, 300, 2000"})
  void aTargetSeldomNeedsASecondId(BuiltInScenario kind, int steps, double metres)
      throws IOException {
    long targets = 0;
    long ids = 0;
    for (int seed = 5; seed <= 7; seed++) {
      Scenario scenario = kind.usual(Simulated.parse(model(kind)), BUOYS, steps, seed);
      ReplayResult result =
          replay(
              model(kind),
              scenario,
              new Troubles(false, 0, 0, kind == BuiltInScenario.TOWED, false));
      assertThat(result.summary().used()).isGreaterThan(result.summary().read() * 4 / 5);
      assertThat(medianError(result)).isLessThan(metres);
      targets += scenario.targets();
      ids += result.summary().targets();
    }
    assertThat(ids).isBetween(targets, targets * 5 / 4);
  }

  @Test
  void quietShipsAreHeld() throws IOException {
    ReplayResult result =
        replay(BuiltInScenario.FIELD, 200, new Troubles(true, 0, 0, false, false));
    assertThat(stepsByTarget(result))
        .hasSize(5)
        .allSatisfy((target, steps) -> assertThat(steps).isGreaterThan(150));
    assertThat(medianError(result)).isLessThan(50);
  }

  @Test
  void buoysThatScanAtTheirOwnMomentsHoldTheirShips() throws IOException {
    ReplayResult result = replay(BuiltInScenario.FIELD, 60, new Troubles(false, 0, 0, false, true));
    List<Instant> times =
        Files.readAllLines(folder.resolve("measurements.csv")).stream()
            .skip(1)
            .map(line -> Instant.parse(line.substring(0, line.indexOf(','))))
            .toList();
    assertThat(times).isSorted();
    assertThat(times.stream().distinct()).hasSizeGreaterThan(10 * 60);
    assertThat(stepsByTarget(result)).hasSize(5);
    assertThat(medianError(result)).isLessThan(50);
  }

  private static Map<String, Long> stepsByTarget(ReplayResult result) {
    return result.estimates().stream()
        .collect(Collectors.groupingBy(EstimateRecord::target, Collectors.counting()));
  }

  @Test
  void aShipThatFellSilentReturnsWithItsId() throws IOException {
    ReplayResult result =
        replay(BuiltInScenario.FIELD, 200, new Troubles(false, 120, 0, false, false));
    assertThat(result.summary().targets()).isEqualTo(5);
    assertThat(result.alerts())
        .filteredOn(alert -> alert.status() == Alert.Status.ENDED)
        .hasSize(2)
        .allSatisfy(
            end ->
                assertThat(result.alerts())
                    .filteredOn(
                        alert ->
                            alert.target().equals(end.target()) && alert.time().isAfter(end.time()))
                    .singleElement()
                    .satisfies(
                        again -> {
                          assertThat(again.status()).isEqualTo(Alert.Status.CONFIRMED);
                          assertThat(again.time()).isBefore(end.until());
                        }));
  }

  @Test
  void anIdDoesNotReturnAfterItsMemory() throws IOException {
    String model =
        model(BuiltInScenario.FIELD).replace("association:", "association:\n  memory: 60");
    ReplayResult result =
        replay(model, Scenario.field(BUOYS, 200, 0, 7), new Troubles(false, 120, 0, false, false));
    assertThat(result.summary().targets()).isEqualTo(7);
  }

  @Test
  void aJammedRadarIsNamedAndCostsNoTrack() throws IOException {
    ReplayResult result =
        replay(BuiltInScenario.RADARS, 45, new Troubles(false, 0, 3000, false, false));
    assertThat(stepsByTarget(result))
        .hasSize(10)
        .allSatisfy((target, steps) -> assertThat(steps).isGreaterThan(36));
    assertThat(result.alerts())
        .filteredOn(alert -> alert.kind() != Alert.Kind.TRACK)
        .extracting(AlertRecord::target, AlertRecord::sensor, AlertRecord::cause)
        .containsExactly(tuple("sensor/north", "north", Alert.Cause.JAMMED));
  }

  /**
   * The clutter is even over a square, so in bearing and range it is densest far out. The tracks of
   * faint ships that vanish there grow wide gates, and must not take that excess for their ships.
   */
  @Test
  void theTracksOfVanishedShipsDoNotLiveOnClutter() throws IOException {
    Random random = new Random(1);
    List<MeasurementRecord> log = new ArrayList<>();
    for (int second = 0; second < 300; second++) {
      List<Place> plots = new ArrayList<>();
      for (int ship = 0; ship < 49 && second < 100; ship++) {
        if (random.nextDouble() < 0.4) {
          plots.add(
              new Place(
                  random.nextGaussian(5000 + 300 * (ship % 7), 10),
                  random.nextGaussian(5000 + 300 * Math.floorDiv(ship, 7), 10)));
        }
      }
      for (int i = 0; i < 100; i++) {
        plots.add(new Place(random.nextDouble(2000, 7000), random.nextDouble(2000, 7000)));
      }
      for (Place plot : plots) {
        log.add(
            MeasurementRecord.detection(
                Instant.ofEpochSecond(second),
                "r",
                Map.of(
                    "bearing", Angles.bearing(plot.x(), plot.y()),
                    "range", plot.distance(Place.ORIGIN))));
      }
    }
    String model =
        """
        motion: {type: constant-velocity, noise: 0.05}
        sensors: {r: {type: range-bearing, at: [0, 0], sigma: {bearing: 0.1, range: 10}}}
        association: {suppress: false}
        """;
    ReplayResult result = Replay.of(log).model("m", model).run();
    assertThat(result.summary().targets()).isBetween(35L, 55L);
    assertThat(result.estimates())
        .filteredOn(estimate -> estimate.time().getEpochSecond() >= 240)
        .hasSizeLessThan(60);
  }

  /** Most buoys are out of the one ship's reach, and hear a false bearing once a minute. */
  @Test
  void aBuoyThatSeldomHearsDelaysNothing() throws IOException {
    Scenario sparse =
        new Scenario(1, 1500, 2.5, 4000, 0, Scenario.Course.CONFINED, 0.9, 0.05, 0, false, 0, 1);
    assertThat(stepsByTarget(replay(model(BuiltInScenario.FIELD), sparse, Troubles.NONE)))
        .hasEntrySatisfying("T1", steps -> assertThat(steps).isGreaterThan(1490));
  }

  /** Each plot of a ship has a second one behind it, on the same bearing. */
  @ParameterizedTest
  @CsvSource({"false, 2", "true, 1"})
  void anEchoMakesNoTrack(boolean echoes, int tracks) throws IOException {
    List<MeasurementRecord> log = new ArrayList<>();
    for (int second = 0; second < 60; second++) {
      for (int bounces = 1; bounces <= 2; bounces++) {
        log.add(
            MeasurementRecord.detection(
                Instant.ofEpochSecond(second),
                "r",
                Map.of("bearing", 20.0 + second, "range", 300.0 * bounces)));
      }
    }
    String model =
        """
        motion: {type: constant-velocity, noise: 0.5}
        sensors: {r: {type: range-bearing, at: [0, 0], sigma: {bearing: 1, range: 5}}}
        association: {sensors: {r: {echoes: %s}}}
        """
            .formatted(echoes);
    assertThat(Replay.of(log).model("m", model).run().summary().targets()).isEqualTo(tracks);
  }
}
