package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.ReplaySummary;
import io.risktrack.formats.model.ModelText;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RadarAssociationTest {
  private static final String RADARS =
      """
      motion: {type: constant-velocity, noise: 0.1}
      sensors: {'*': {type: range-bearing, sigma: {bearing: 0.1, range: 20}}}
      prior: {type: first-measurement, speed: 10}
      """;
  private static final String USUAL = RADARS + "association: {history: 20}";
  private static final List<Scene.Sensor> ONE = List.of(Scene.Sensor.radar("r", 0, 0, 5000, 3, 0));

  @TempDir Path folder;

  @Test
  void aMooringIsSuppressedUnlessTheModelWantsStillTargets() throws IOException {
    Scene scene =
        new Scene(1, List.of(Scene.straight(1000, 1000, 0, 0), Scene.straight(-2000, 0, 0, 8)))
            .scan(ONE, 60, 2);
    assertThat(scene.replay(folder, USUAL).estimates())
        .isNotEmpty()
        .allMatch(estimate -> estimate.state().get("x") < 0);
    scene.assertHeld(folder, RADARS + "association: {history: 20, suppress: false}", 0.9);
  }

  @Test
  void whatIsFasterThanTheStatedSpeedIsNotConfirmed() throws IOException {
    Scene scene =
        new Scene(2, List.of(Scene.straight(1000, -2000, 0, 25), Scene.straight(-2000, 0, 0, 8)))
            .scan(ONE, 60, 2);
    assertThat(scene.replay(folder, RADARS + "association: {max_speed: 15}").estimates())
        .isNotEmpty()
        .allMatch(estimate -> estimate.state().get("x") < 0);
  }

  @Test
  void aTargetThatLeavesEndsItsTrack() throws IOException {
    assertThat(
            new Scene(3, List.of(Scene.straight(4000, 0, 15, 0)))
                .scan(ONE, 80, 2)
                .replay(folder, USUAL)
                .alerts())
        .extracting(AlertRecord::status)
        .containsExactly(Alert.Status.CONFIRMED, Alert.Status.ENDED);
  }

  @Test
  void sensorsThatAreFarApartDoNotCountAsMissingEachOthersTargets() throws IOException {
    new Scene(
            4,
            IntStream.range(0, 70)
                .mapToObj(i -> Scene.straight(50_000 * i + 1000, 0, 0, 8))
                .toList())
        .scan(
            IntStream.range(0, 70)
                .mapToObj(i -> Scene.Sensor.radar("r" + i, 50_000 * i, 0, 5000, 1, 0))
                .toList(),
            40,
            2)
        .assertHeld(folder, USUAL, 0.9);
  }

  @Test
  void overlappingRadarsHandTargetsOverAcrossTiles() throws IOException {
    new Scene(
            5,
            List.of(
                Scene.straight(-3000, 500, 15, 0),
                Scene.straight(15_000, -1500, -15, 3),
                Scene.straight(4000, -2500, 0, 4)))
        .scan(
            IntStream.range(0, 3)
                .mapToObj(i -> Scene.Sensor.radar("r" + i, 6000 * i, 0, 5000, 3, 0))
                .toList(),
            550,
            2)
        .assertHeld(
            folder,
            RADARS + "association: {history: 20, tile: 8000, sensors: {'*': {range: [0, 5000]}}}",
            0.99);
  }

  @Test
  void aSectorKeepsOutWhatLiesBeyondIt() throws IOException {
    Scene scene =
        new Scene(6, List.of(Scene.straight(2000, 0, 0, 8), Scene.straight(-2000, 0, 0, 8)))
            .scan(ONE, 60, 2);
    assertThat(
            scene
                .replay(folder, RADARS + "association: {sensors: {'*': {sector: [200, 10]}}}")
                .estimates())
        .isNotEmpty()
        .allMatch(estimate -> estimate.state().get("x") < 0);
  }

  private static Scene aircraft() {
    return new Scene(7, Scene.scattered(25, 80_000, 240, 7))
        .scan(List.of(Scene.Sensor.radar("r", 0, 0, 250_000, 40, 6)), 50, 6);
  }

  @Test
  void aRotatingRadarsPeriodIsLearnt() throws IOException {
    ReplaySummary summary =
        aircraft()
            .replay(folder, USUAL.replace("speed: 10", "speed: 200").replace("0.1}", "5}"))
            .summary();
    assertThat(summary.targets()).isEqualTo(25);
    assertThat(summary.used()).isGreaterThan(1000);
  }

  @Test
  void withNoModelThePeriodTheSpeedAndTheNoiseAreFoundInClutter() throws IOException {
    ReplaySummary summary = aircraft().replay(folder, null).summary();
    assertThat(summary.targets()).isEqualTo(25);
    AssociationOptions guessed =
        new ModelText("m", summary.models().get("model")).parse().association();
    assertThat(guessed.scan()).isCloseTo(6, within(0.05));
    assertThat(guessed.speed()).isBetween(180.0, 260.0);
    assertThat(summary.models().get("model"))
        .containsPattern("bearing: 0\\.(0[89]|1[012]?\\b).*range: (1[6-9]|2[0-4])\\b");
  }

  @Test
  void anAbsurdGuessIsRefusedWithWhatToGive() {
    Scene scene = new Scene(8, List.of());
    for (int i = 0; i < 100; i++) {
      scene.add(
          scene.random.nextDouble(100)
              + ",r,0,0,"
              + scene.random.nextInt(360)
              + ",,"
              + scene.random.nextInt(300_000));
    }
    assertThatThrownBy(() -> scene.replay(folder, null))
        .hasMessageContainingAll("No model could be guessed", "association.scan");
  }

  @Test
  void aWildDetectionDoesNotMakeClutterSeemRare() throws IOException {
    new Scene(9, List.of(Scene.straight(-2000, 0, 0, 8)))
        .scan(List.of(Scene.Sensor.radar("r", 0, 0, 3000, 60, 0)), 100, 2)
        .add("10,r,0,0,10,,9e9")
        .assertHeld(folder, USUAL, 0.9);
  }

  @Test
  void theCapOnTracksIsAWarning() throws IOException {
    assertThat(
            new Scene(10, List.of(Scene.straight(-2000, 0, 0, 8)))
                .scan(ONE, 20, 2)
                .replay(folder, RADARS + "association: {max_tracks: 2}")
                .summary()
                .warnings())
        .anyMatch(warning -> warning.contains("association.max_tracks"));
  }
}
