package io.risktrack.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.engine.stage.TargetState;
import io.risktrack.formats.model.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredAcquisitionTest {
  private static final String MOTION = "motion: {type: constant-velocity, noise: 0.01}\n";

  /** A third of the values are wild, so that tracks are often in doubt and keep their readings. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: range, sigma: 5}",
        "{type: range-difference, sigma: 5}",
        "{type: bearing, wave_speed: 1500, sigma: {bearing: 1, frequency: 0.1}, tails: 4}"
      })
  void whatATargetKeepsOfEarlierStepsSurvivesStorage(String sensor) throws IOException {
    Model model = Simulated.parse(MOTION + "sensors: {'*': " + sensor + "}");
    Recording recording =
        Recording.simulate(
            model,
            rows ->
                new Simulator(model, Scenario.calm(1, 25, 5, 1).withOutliers(0.33))
                    .run(truth -> {}, rows));
    StateFormat<ReorderBuffer<TargetState>> format = StateFormat.ofTargets();
    TargetStage stage = new TargetStage(model, 0, 12);
    ReorderBuffer<TargetState> kept = new ReorderBuffer<>(new TargetState());
    ReorderBuffer<TargetState> restored = new ReorderBuffer<>(new TargetState());
    for (Recording.TimedReadings moment : recording.targets().get("t1")) {
      stage.step(kept.state(), "t", moment.readings(), reject -> {});
      stage.step(restored.state(), "t", moment.readings(), reject -> {});
      byte[] stored = bytes(format, restored);
      assertThat(stored).isEqualTo(bytes(format, kept));
      restored = format.read(new DataInputStream(new ByteArrayInputStream(stored)));
    }
    assertThat(kept.state().track().isStarted()).isTrue();
  }

  private static byte[] bytes(
      StateFormat<ReorderBuffer<TargetState>> format, ReorderBuffer<TargetState> buffer)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    format.write(buffer, new DataOutputStream(bytes));
    return bytes.toByteArray();
  }
}
