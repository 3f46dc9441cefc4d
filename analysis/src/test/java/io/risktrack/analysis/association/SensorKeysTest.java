package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.MeasurementRecord;
import io.risktrack.engine.RejectRecord;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The keys of a sensor and of the motion take effect in association. */
class SensorKeysTest {
  private static final String RADAR =
      "motion: {type: constant-velocity, noise: 0.01}\n"
          + "sensors: {s: {type: position, sigma: 10%s}}\n"
          + "association: {%s}";

  /** A fix a second of one target that goes east at 10 m/s, with an error in y at each second. */
  private static List<MeasurementRecord> fixes(int seconds, IntToDoubleFunction error) {
    return IntStream.range(0, seconds)
        .mapToObj(second -> fix(second, 10.0 * second, error.applyAsDouble(second)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static MeasurementRecord fix(int second, double x, double y) {
    return MeasurementRecord.detection(Instant.ofEpochSecond(second), "s", Map.of("x", x, "y", y));
  }

  private static ReplayResult replay(List<MeasurementRecord> log, String model) throws IOException {
    return Replay.of(log).model("m", model).run();
  }

  private static long used(List<MeasurementRecord> log, String keys) throws IOException {
    return replay(log, RADAR.formatted(keys, "")).summary().used();
  }

  @Test
  void aSensorsGateKeepsADetectionFromItsTrack() throws IOException {
    List<MeasurementRecord> log = fixes(60, second -> second == 50 ? 28 : 0);
    ReplaySummary gated = replay(log, RADAR.formatted(", gate: 2", "")).summary();
    assertThat(gated.used()).isEqualTo(used(log, "") - 1);
    assertThat(gated.rejected()).isEmpty();
  }

  @Test
  void tailsLetAFarDetectionJoinItsTrack() throws IOException {
    List<MeasurementRecord> log = fixes(60, second -> second == 50 ? 50 : 0);
    assertThat(replay(log, RADAR.formatted("", "")).estimates())
        .noneMatch(estimate -> estimate.time().getEpochSecond() == 50);
    assertThat(replay(log, RADAR.formatted(", tails: 3", "")).estimates())
        .anyMatch(estimate -> estimate.time().getEpochSecond() == 50);
  }

  /** Two sensors see the two ends of a ship, which are far apart beside their noise. */
  @Test
  void aBiasMakesOneTrackOfTwoSensorsViews() throws IOException {
    List<MeasurementRecord> log = fixes(90, second -> 0);
    IntStream.range(0, 90)
        .forEach(
            second ->
                log.add(
                    MeasurementRecord.detection(
                        Instant.ofEpochSecond(second),
                        "t",
                        Map.of("x", 10.0 * second, "y", 150.0))));
    String model = RADAR.formatted("}, t: {type: position, sigma: 10BIAS", "");
    assertThat(replay(log, model.replace("BIAS", "")).summary().targets()).isEqualTo(2);
    assertThat(
            replay(log, model.replace("BIAS", ", bias: {sigma: 100, time: 1000}"))
                .summary()
                .targets())
        .isEqualTo(1);
  }

  @Test
  void aTrackFollowsTheModelsTurn() throws IOException {
    List<MeasurementRecord> circle =
        IntStream.range(0, 120)
            .mapToObj(
                second -> {
                  Place place = Place.ORIGIN.toward(6 * second, 500);
                  return fix(second, place.x(), place.y());
                })
            .toList();
    String model =
        "motion: {type: coordinated-turn, noise: 0.01, turn_noise: 0.001}\n"
            + "prior: {speed: 40, turn_rate: 6}\n"
            + "sensors: {s: {type: position, sigma: 3}}\n"
            + "association: {%s}";
    ReplayResult turning = replay(circle, model.formatted("history: 10"));
    assertThat(turning.summary().used()).isGreaterThan(110);
    assertThat(turning.alerts()).hasSize(1);
    // A straight course cannot keep as many.
    assertThat(replay(circle, model.formatted("history: 10, noise: 0.01")).summary().used())
        .isLessThan(110);
  }

  /**
   * A linear motion takes a whole step however short the time, and its state is in another order.
   */
  @Test
  void aMotionThatAssociationCannotFollowGivesWayToConstantVelocity() throws IOException {
    String model =
        """
        state: [x, vx, y, vy]
        motion: {type: linear, transition: [[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1]], noise: [[0, 0, 0, 0], [0, 0.01, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0.01]]}
        sensors: {s: {type: position, sigma: 10}}
        association: {}
        """;
    List<MeasurementRecord> log = fixes(60, second -> 0);
    assertThat(replay(log, model).summary().used()).isEqualTo(used(log, "")).isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "scan: 1", "tile: 5000", "sensors: {s: {range: [0, 3000]}}"})
  void emptyScansAreMissesThatEndATrackBeforeItsCoast(String keys) throws IOException {
    List<MeasurementRecord> log = fixes(40, second -> 0);
    String model = RADAR.formatted("", "coast: 1000, drop: 6, " + keys);
    assertThat(replay(log, model).alerts())
        .noneMatch(alert -> alert.status() == Alert.Status.ENDED);
    IntStream.range(40, 55)
        .forEach(
            second ->
                log.add(
                    MeasurementRecord.detection(
                        Instant.ofEpochSecond(second), "s", Map.of("empty", 1.0))));
    ReplayResult result = replay(log, model);
    assertThat(result.alerts())
        .filteredOn(alert -> alert.status() == Alert.Status.ENDED)
        .hasSize(1);
    assertThat(result.rejects()).isEmpty();
    assertThat(result.summary().used() + result.summary().clutter()).isEqualTo(55);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,sensor,x,y,empty\n1,s,5,5,\n2,s,,,TRUE\n3,s,,,false\n",
        "{\"time\":1,\"x\":5,\"y\":5}\n{\"time\":2,\"empty\":true}\n{\"time\":3,\"empty\":false}\n"
      })
  void aLogSaysThatAScanWasEmpty(String text, @TempDir Path folder) throws IOException {
    ReplaySummary summary =
        Replay.ofLogs(Files.writeString(folder.resolve("log"), text))
            .model("m", RADAR.formatted("", ""))
            .run()
            .summary();
    assertThat(List.of(summary.clutter(), summary.used())).containsExactly(1L, 1L);
    assertThat(summary.rejected()).isEqualTo(Map.of("malformed", 1L));
  }

  @Test
  void aRecordThatMakesNoSenseIsRejected() throws IOException {
    List<MeasurementRecord> log = fixes(60, second -> 0);
    Instant time = Instant.ofEpochSecond(30);
    log.add(MeasurementRecord.labelled(time, "A", "s", Map.of("empty", 1.0)));
    log.add(MeasurementRecord.detection(time, "s", Map.of("x", 9.0, "y", 9.0, "x_sigma", 1e-200)));
    ReplayResult result = replay(log, RADAR.formatted(", record_sigma: true", ""));
    assertThat(result.rejects())
        .extracting(RejectRecord::message)
        .containsExactly(
            "an empty scan cannot have a target", "the x_sigma 1.0E-200 is not from 1e-30 to 1e30");
    assertThat(result.summary().used()).isGreaterThan(50);
  }

  /** Two stations hear three ships. Without the tones, their nine crossings are all alike. */
  @Test
  void tonesTellTwoStationsBearingsApart() throws IOException {
    List<MeasurementRecord> log = new ArrayList<>();
    Random random = new Random(1);
    for (int k = 0; k < 20 * 6; k++) {
      int ship = k % 3;
      double station = k / 3 % 2 * 8000;
      double bearing =
          Angles.bearing(3000 + 1000 * ship - station, 6000 + 700 * ship) + random.nextGaussian();
      log.add(
          MeasurementRecord.detection(
              Instant.ofEpochSecond(5L * (k / 6)),
              "s" + station,
              Map.of(
                  "sensor_x",
                  station,
                  "sensor_y",
                  0.0,
                  "bearing",
                  bearing,
                  "frequency",
                  100.0 + 40 * ship + 0.05 * random.nextGaussian())));
    }
    ReplayResult result =
        replay(
            log,
            Scene.SHIPS
                + "sensors: {'*': {type: bearing, wave_speed: 1500, sigma: {bearing: 1, frequency:"
                + " 0.05}}}\n"
                + "association: {}");
    assertThat(result.summary().targets()).isEqualTo(3);
    assertThat(result.summary().used()).isGreaterThan(100);
  }

  /** Two ships cross in bearing, and only their tones tell them apart. */
  @Test
  void tonesCountWhenRecordsPlaceTheSensorAndGiveNoVelocity() throws IOException {
    List<MeasurementRecord> log = new ArrayList<>();
    Random random = new Random(1);
    for (int k = 0; k < 600; k++) {
      double bearing = 40 + (k % 2 == 0 ? 0.02 : -0.02) * (k / 2 - 150) + random.nextGaussian();
      double tone = 300 + k % 2 + 0.02 * random.nextGaussian();
      log.add(
          MeasurementRecord.detection(
              Instant.ofEpochSecond(k / 2),
              "s",
              Map.of("bearing", bearing, "frequency", tone, "sensor_x", 0.0, "sensor_y", 0.0)));
    }
    ReplayResult result =
        replay(
            log,
            """
            motion: {type: constant-velocity, noise: 0.001}
            prior: {speed: 4, range: [500, 15000]}
            sensors: {s: {type: bearing, wave_speed: 1500, sigma: {bearing: 1, frequency: 0.02}}}
            association: {}
            """);
    assertThat(result.summary().targets()).isEqualTo(2);
    // A detection of the other ship would be 50 sigmas out.
    assertThat(result.summary().warnings()).isEmpty();
    assertThat(result.summary().used()).isGreaterThan(580);
  }

  @ParameterizedTest
  @ValueSource(strings = {"x y vx vy z", "x y vx vy z vz", "x vx y vy z vz"})
  void heightMayBeAnywhereInTheState(String components) throws IOException {
    List<String> state = List.of(components.split(" "));
    double[][] identity = new double[state.size()][state.size()];
    double[][] transition = new double[state.size()][state.size()];
    for (int i = 0; i < state.size(); i++) {
      for (int j = 0; j < state.size(); j++) {
        identity[i][j] = i == j ? 1 : 0;
        transition[i][j] = i == j || state.get(j).equals("v" + state.get(i)) ? 1 : 0;
      }
    }
    String model =
        """
        state: %s
        motion: {type: linear, transition: %s, noise: %s}
        prior: {type: gaussian, mean: %s, covariance: %3$s}
        sensors: {s: {type: position, sigma: {x: 10, y: 10, z: 10}}, t: {type: position, sigma: 10}}
        association: {max_speed: 100}
        """
            .formatted(
                state,
                Arrays.deepToString(transition),
                Arrays.deepToString(identity),
                Arrays.toString(new double[state.size()]));
    List<MeasurementRecord> log =
        IntStream.range(0, 60)
            .mapToObj(
                second ->
                    MeasurementRecord.detection(
                        Instant.ofEpochSecond(second),
                        "s",
                        Map.of("x", 10.0 * second, "y", 0.0, "z", 500.0)))
            .toList();
    ReplaySummary summary = replay(log, model).summary();
    assertThat(summary.targets()).isEqualTo(1);
    assertThat(summary.used()).isGreaterThan(50);
  }

  /** Two stray records a millisecond apart must not make a thousand missed scans of each gap. */
  @Test
  void aBurstOfRecordsIsNotTakenForTheSensorsPeriod() throws IOException {
    List<MeasurementRecord> log = fixes(60, second -> 0);
    for (int millis = 1; millis <= 2; millis++) {
      log.add(
          MeasurementRecord.detection(
              Instant.ofEpochMilli(millis), "s", Map.of("x", 900.0 * millis, "y", 700.0)));
    }
    assertThat(
            replay(log, RADAR.formatted("", "sensors: {s: {range: [0, 3000]}}")).summary().used())
        .isGreaterThan(50);
  }
}
