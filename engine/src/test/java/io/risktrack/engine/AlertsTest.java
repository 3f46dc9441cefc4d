package io.risktrack.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.text.Display;
import io.risktrack.math.Angles;
import io.risktrack.sensor.Place;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One ship among eight buoys, each of which takes a 1° bearing every two seconds. */
class AlertsTest {
  private static final int BUOYS = 8;
  private static final int MIDDLE = 200;
  private static final String MODEL =
      """
      motion: {type: constant-velocity, noise: 0.01}
      sensors: {"*": {type: bearing, sigma: 1}}
      prior: {type: first-measurement, speed: 8, range: [100, 8000]}
      origin: {lat: 50, lon: -1}
      constraint: {mode: mixed}
      """;

  @TempDir Path folder;

  /**
   * From the middle of the log, buoy 3 is off by some degrees for 60 s, and the ship turns for 30
   * s.
   */
  private List<AlertRecord> alerts(String model, double jump, double turnRate, boolean staggered)
      throws IOException {
    Random random = new Random(5);
    StringBuilder log = new StringBuilder("time,target,sensor,sensor_x,sensor_y,bearing\n");
    Place ship = new Place(-1500, 200);
    double course = 90;
    for (int time = 0; time < 2 * MIDDLE; time += 2) {
      for (int buoy = 0; buoy < BUOYS; buoy++) {
        double phase = staggered ? 0.25 * buoy : 0;
        Place at = Place.ORIGIN.toward(45 * buoy, 1000 + 300 * buoy);
        Place seen = ship.toward(course, 8 * phase);
        double error =
            random.nextGaussian() + (buoy == 3 && time >= MIDDLE && time < MIDDLE + 60 ? jump : 0);
        log.append(
            Display.format(
                "%s,ship,b%d,%s,%s,%s\n",
                time + phase,
                buoy,
                at.x(),
                at.y(),
                Angles.compass(Angles.bearing(seen.x() - at.x(), seen.y() - at.y()) + error)));
      }
      ship = ship.toward(course, 16);
      course += time >= MIDDLE && time < MIDDLE + 30 ? 2 * turnRate : 0;
    }
    return Replay.ofLogs(Files.writeString(folder.resolve("log.csv"), log))
        .model("m", model)
        .run()
        .alerts();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCompassThatJumpsIsNamedAndThenForgiven(boolean staggered) throws IOException {
    List<AlertRecord> alerts = alerts(MODEL, 10, 0, staggered);
    assertThat(alerts)
        .extracting(AlertRecord::kind, AlertRecord::sensor, AlertRecord::status)
        .containsExactly(
            tuple(Alert.Kind.SENSOR, "b3", Alert.Status.RAISED),
            tuple(Alert.Kind.SENSOR, "b3", Alert.Status.CLEARED));
    assertThat(alerts.get(0).time().getEpochSecond()).isBetween(200L, 215L);
    assertThat(alerts.get(1).id()).isEqualTo(alerts.get(0).id());
    assertThat(alerts.get(1).duration()).isBetween(50.0, 140.0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTurnBlamesNoSensorAndSaysWhereAndHowBad(boolean staggered) throws IOException {
    List<AlertRecord> alerts = alerts(MODEL, 0, 5, staggered);
    assertThat(alerts).extracting(AlertRecord::kind).containsOnly(Alert.Kind.CONSTRAINT);
    AlertRecord raised = alerts.get(0);
    AlertRecord cleared = alerts.get(1);
    assertThat(raised.state().get("x")).isCloseTo(180, within(100.0));
    assertThat(raised.lat()).isCloseTo(50, within(0.01));
    assertThat(raised.duration()).isNaN();
    assertThat(cleared.peakCost()).isGreaterThan(raised.worstCaseCost());
    assertThat(cleared.duration())
        .isEqualTo(Duration.between(raised.time(), cleared.time()).toMillis() / 1e3);
  }

  @Test
  void alertsAboutSensorsCanBeSwitchedOffOrOn() throws IOException {
    assertThat(alerts(MODEL + "alerts: {sensors: false}", 10, 0, false))
        .noneMatch(alert -> alert.kind() == Alert.Kind.SENSOR);
    assertThat(
            alerts(
                MODEL.replace("constraint: {mode: mixed}", "alerts: {sensors: true}"),
                10,
                0,
                false))
        .extracting(AlertRecord::sensor)
        .containsExactly("b3", "b3");
  }
}
