package io.risktrack.analysis.association;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.engine.Replay;
import io.risktrack.engine.ReplayResult;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HeightAssociationTest {
  private static final String RADAR =
      "r: {type: range-bearing, at: [0, -6000, 40], sigma: {bearing: 0.2, elevation: 0.3, range:"
          + " 10}}";
  private static final String CAMERA =
      "{type: bearing, sigma: {bearing: 0.2, elevation: 0.2}, at: ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        RADAR,
        "a: "
            + CAMERA
            + "[-5000, -3000]}, b: "
            + CAMERA
            + "[5000, -3000]}, c: "
            + CAMERA
            + "[0, 6000, 100]}"
      })
  void rawDetectionsWithElevationGiveOneTrackWithItsHeightForEachTarget(
      String sensors, @TempDir Path folder) throws IOException {
    String model =
        "motion: {type: constant-velocity, noise: 0.05, dimensions: 3}\nsensors: {"
            + sensors
            + "}\nprior: {speed: 10, vertical_speed: 2}\nassociation: {}";
    Simulated run = Simulated.of(folder, model, Scenario.calm(8, 120, 1, 5).raw(3000));
    ReplayResult result =
        Replay.ofLogs(run.log()).model("m", model).truth(run.truth()).cutoff(100).run();
    assertThat(result.summary().targets()).isEqualTo(8);
    assertThat(result.summary().score().get("held")).isGreaterThan(0.85);
    assertThat(result.summary().score().get("ghosts")).isLessThan(0.01);
    assertThat(result.estimates())
        .allSatisfy(estimate -> assertThat(estimate.state().get("z")).isBetween(600.0, 2100.0));
  }
}
