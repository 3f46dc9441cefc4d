package io.risktrack.analysis.tune;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.Recording;
import io.risktrack.analysis.Simulated;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.engine.replay.GroundTruth;
import io.risktrack.formats.log.LogSet;
import io.risktrack.formats.model.Calibration;
import io.risktrack.formats.model.Model;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrationFitTest {
  private static final String MODEL =
      "motion: {type: constant-velocity, noise: 0.01}\n"
          + "sensors:\n"
          + "  r: {type: range-bearing, at: [0, -500], sigma: {bearing: 0.5, range: 10}%s}\n";

  @TempDir Path folder;

  private Calibration fitted(String truth, String given) throws IOException {
    Simulated run =
        Simulated.of(folder, MODEL.formatted(truth), Scenario.calm(10, 60, 1, 3).withOutliers(0.1));
    Model model = Simulated.parse(MODEL.formatted(given));
    try (LogSet log = Simulated.open(run.log());
        LogSet states = Simulated.open(run.truth())) {
      return CalibrationFit.fit(
              Recording.read(log, model, 1000, remark -> {}),
              GroundTruth.read(states, model, remark -> {}))
          .parse()
          .stations()
          .find("r")
          .calibration();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", scale: {range: 0.9}, offset: {bearing: 5}"})
  void aScaleAndAnOffsetAreFoundAmongWildValues(String given) throws IOException {
    Calibration found = fitted(", scale: {range: 1.07}, offset: {bearing: -2}", given);
    assertThat(found.scale()).containsExactly(new double[] {1, 1.07}, within(0.002));
    assertThat(found.offset()).containsExactly(new double[] {-2, 0}, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", travel_time: true, wave_speed: 40"})
  void aSoundSensorIsLeftAlone(String keys) throws IOException {
    Calibration found = fitted(keys, keys);
    assertThat(found.scale()).containsOnly(1);
    assertThat(found.offset()).containsOnly(0);
  }
}
