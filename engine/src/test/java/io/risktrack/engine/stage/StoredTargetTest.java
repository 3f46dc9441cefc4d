package io.risktrack.engine.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.Times;
import io.risktrack.math.Binary;
import io.risktrack.math.Packer;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A target of format 2 with every part that the format has: its own frame, moving sensors, their
 * misfits and steps to smooth.
 */
class StoredTargetTest {
  private static final Path FIXTURE = Path.of("src/test/resources/stored/target.v2.bin");
  private static final Model MODEL =
      new ModelText(
              "m.yaml",
              """
              origin: per-track
              motion: {type: constant-velocity, noise: 0.1}
              sensors: {"*": {type: range-bearing, sigma: {bearing: 1, range: 10, range_rate: 0.5}, tails: 4}}
              constraint: {}
              smoothing: {lag: 3}
              """)
          .parse();

  private final StateFormat<ReorderBuffer<TargetState>> format = StateFormat.ofTargets();

  /**
   * Sends some seconds of two moving radars, and returns each estimate's latitude and each smoothed
   * one's.
   */
  private static double[] follow(ReorderBuffer<TargetState> buffer, int from, int to) {
    TargetStage stage = new TargetStage(MODEL, 0, MODEL.lag());
    Packer latitudes = new Packer();
    class Output implements Router.Routes, StageOutput {
      @Override
      public void deliver(Model model, String key, boolean detection, Reading reading) {
        buffer.offer(reading, key, stage, this);
        buffer.release(key, stage, this);
      }

      @Override
      public void reject(Reject reject) {
        throw new AssertionError(reject.message());
      }

      @Override
      public void estimate(TargetEstimate estimate) {
        latitudes.add(estimate.latLon().lat());
      }

      @Override
      public void smoothed(TargetEstimate estimate) {
        estimate(estimate);
      }
    }
    for (int second = from; second < to; second++) {
      for (String sensor : List.of("a", "b")) {
        Row row =
            new Row()
                .time(second * Times.SECOND)
                .target("t")
                .sensor(sensor)
                .put(Row.SENSOR_LAT, 50 + 2e-5 * second)
                .put(Row.SENSOR_LON, -1)
                .put(Row.BEARING, second % 3)
                .put(Row.RANGE, 1000 + 3 * second + (sensor.equals("a") ? 9 : 0))
                .put("range_rate", 3);
        new Router(List.of(MODEL), Router.FUTURE)
            .route(row, new SourceRecord("", SourceRecord.LINE, 0, new byte[0]), 0, new Output());
      }
    }
    return latitudes.toArray();
  }

  /** The fixture was written once, with -Drisktrack.fixtures=true, and must never change. */
  @Test
  void itOpensAndGoesOn() throws IOException {
    if (Boolean.getBoolean("risktrack.fixtures") && !Files.exists(FIXTURE)) {
      ReorderBuffer<TargetState> buffer = new ReorderBuffer<>(new TargetState());
      follow(buffer, 0, 10);
      try (DataOutputStream file = new DataOutputStream(Files.newOutputStream(FIXTURE))) {
        format.write(buffer, file);
        Binary.write(follow(buffer, 10, 15), file);
      }
    }
    try (DataInputStream file = new DataInputStream(Files.newInputStream(FIXTURE))) {
      ReorderBuffer<TargetState> buffer = format.read(file);
      TargetState state = buffer.state();
      assertThat(
              List.of(
                  state.frame == null,
                  state.recent.isIdle(),
                  state.trails.isEmpty(),
                  state.screen.isEmpty(),
                  state.unsmoothed() == 0))
          .containsOnly(false);
      assertThat(follow(buffer, 10, 15))
          .hasSize(10)
          .containsExactly(Binary.readDoubles(file), within(1e-9));
    }
  }
}
