package io.risktrack.engine.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.formats.InputException;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.text.Times;
import io.risktrack.track.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ParallelTrackingTest {
  private static final Model MODEL =
      new ModelText(
              "m.yaml",
              "{motion: {type: constant-velocity, noise: 1}, sensors: {s: {type: position, sigma:"
                  + " 5, gate: 3}}, constraint: {mu: 0.9}}")
          .parse();

  /** Short targets share a batch, and long ones go on through several. */
  private static List<String> records(Function<StageOutput, SortedConsumer> runners) {
    RecordWriter writer = new RecordWriter(true);
    List<String> records = new ArrayList<>();
    SortedConsumer runner =
        runners.apply(
            new StageOutput() {
              @Override
              public void reject(Reject reject) {
                records.add(new String(writer.reject(reject), UTF_8));
              }

              @Override
              public void estimate(TargetEstimate estimate) {
                records.add(new String(writer.estimate(estimate), UTF_8));
              }

              @Override
              public void alert(TargetAlert alert) {
                records.add(new String(writer.alert(alert), UTF_8));
              }
            });
    Random random = new Random(1);
    for (int target = 0; target < 60; target++) {
      for (int k = 0; k < (target % 20 == 7 ? 5000 : 3 * target); k++) {
        double[] place = {k + 6 * random.nextGaussian(), 6 * random.nextGaussian()};
        runner.accept(
            new Envelope.Delivery(
                "m",
                "t" + (100 + target),
                false,
                new Reading(
                    k * Times.SECOND,
                    "s",
                    0,
                    0,
                    place,
                    Double.NaN,
                    new SourceRecord("f", SourceRecord.LINE, k, new byte[0]),
                    0)));
      }
    }
    runner.finish();
    return records;
  }

  @Test
  void givesWhatOneThreadGivesInTheSameOrder() {
    List<String> serial =
        records(out -> new StageRunner<>(name -> new TargetStage(MODEL, 0), Track.NEVER, out));
    assertThat(serial)
        .anyMatch(line -> line.contains("outlier"))
        .anyMatch(line -> line.contains("raised"));
    assertThat(
            records(
                out ->
                    new ParallelTracking(
                        name -> MODEL, model -> new TargetStage(model, 0), Track.NEVER, out)))
        .isEqualTo(serial);
  }

  @Test
  void aWorkersFailureReachesTheCallerAsItIs() {
    assertThatThrownBy(
            () ->
                records(
                    out ->
                        new ParallelTracking(
                            name -> MODEL,
                            model -> {
                              throw new InputException("no stage");
                            },
                            Track.NEVER,
                            out)))
        .isInstanceOf(InputException.class);
  }
}
