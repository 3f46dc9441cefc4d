package io.risktrack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.cli.replay.Recording;
import io.risktrack.cli.simulate.Scenario;
import io.risktrack.cli.simulate.Simulator;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.Emitted;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.RecordWriter;
import io.risktrack.formats.record.Reject;
import io.risktrack.job.lane.Lane;
import io.risktrack.job.lane.Outputs;
import io.risktrack.job.lane.TargetStage;
import io.risktrack.job.state.LaneFormat;
import io.risktrack.math.Binary;
import io.risktrack.track.Alert;
import io.risktrack.track.Track;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every filter must do. Each case is a model, and bytes of its state as format 1 stored them.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("names")
class FilterContractTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/stored");
  private static final LaneFormat<Track> FORMAT = LaneFormat.ofTargets();

  private final String name;
  private final Model model;

  FilterContractTest(String name) {
    this.name = name;
    this.model = ModelText.of(CASES.resolve(name + ".yaml")).parse();
  }

  static List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(CASES)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(file -> file.endsWith(".yaml"))
          .map(file -> file.replace(".yaml", ""))
          .sorted()
          .toList();
    }
  }

  private final class Lines implements Outputs {
    final List<String> all = new ArrayList<>();
    final List<double[]> means = new ArrayList<>();
    private final RecordWriter writer = new RecordWriter(true);

    @Override
    public void estimate(Emitted emitted) {
      assertThat(emitted.estimate().isSound()).isTrue();
      all.add(new String(writer.estimate(emitted), UTF_8));
      means.add(emitted.estimate().mean().clone());
    }

    @Override
    public void alert(Model of, String target, Alert alert) {
      all.add(new String(writer.alert(name, target, alert), UTF_8));
    }

    @Override
    public void reject(Reject reject) {
      all.add(new String(writer.reject(reject), UTF_8));
    }
  }

  private List<Recording.Moment> moments(int steps) {
    return Recording.simulate(
            model,
            rows -> new Simulator(model, Scenario.calm(1, steps, 0.5, 1)).run(truth -> {}, rows))
        .targets()
        .get("t1");
  }

  private static void step(
      Lane<Track> lane, List<Reading> readings, TargetStage stage, Outputs out) {
    readings.forEach(reading -> lane.offer(reading, "t", stage, out));
    lane.release(0, reading -> true, "t", stage, out);
  }

  private static byte[] bytes(Lane<Track> lane) throws IOException {
    return FORMAT.write(lane, null);
  }

  @Test
  void aNewFilterOnRestoredStateGivesTheSameDigitsAtEveryStep() throws IOException {
    Lines straight = new Lines();
    Lines restored = new Lines();
    TargetStage stage = new TargetStage(model, 0);
    Lane<Track> kept = new Lane<>(new Track());
    byte[] stored = bytes(kept);
    for (Recording.Moment moment : moments(40)) {
      step(kept, moment.readings(), stage, straight);
      Lane<Track> lane = FORMAT.read(stored);
      step(lane, moment.readings(), new TargetStage(model, 0), restored);
      stored = bytes(lane);
    }
    assertThat(straight.means).hasSize(39);
    assertThat(restored.all).isEqualTo(straight.all);
    assertThat(stored).isEqualTo(bytes(kept));
  }

  @Test
  void hostileInputGivesFiniteNumbersAndTheTrackRecovers() {
    double[] wild = {0, 1e-300, -1e6, 1e15, -1e150, Double.MAX_VALUE};
    long[] gaps = {1, 1000, 500_000, 30_000_000};
    Random random = new Random(1);
    Lines out = new Lines();
    TargetStage stage = new TargetStage(model, 0);
    Lane<Track> lane = new Lane<>(new Track());
    long time = 0;
    for (Recording.Moment moment : moments(80)) {
      long at = time += gaps[random.nextInt(gaps.length)];
      step(
          lane,
          moment.readings().stream()
              .map(
                  r ->
                      changed(
                          r,
                          at,
                          Arrays.stream(r.values())
                              .map(
                                  v ->
                                      random.nextInt(4) == 0
                                          ? wild[random.nextInt(wild.length)]
                                          : v)
                              .toArray()))
              .toList(),
          stage,
          out);
    }
    assertThat(out.all)
        .noneMatch(
            line ->
                line.contains("NaN") || line.contains("Infinity") || line.contains("Exception"));
    lane.flush("t", stage, out);
    int before = out.means.size();
    for (Recording.Moment moment : moments(11)) {
      long at = time + moment.time() + 1_000_000_000;
      step(
          lane,
          moment.readings().stream().map(r -> changed(r, at, r.values())).toList(),
          stage,
          out);
    }
    assertThat(out.means).hasSize(before + 10);
  }

  private static Reading changed(Reading reading, long time, double[] values) {
    return new Reading(
        time,
        reading.sensor(),
        reading.x(),
        reading.y(),
        values,
        Double.NaN,
        reading.original(),
        0);
  }

  @Test
  void theStateDoesNotGrowWithTheTrack() throws IOException {
    TargetStage stage = new TargetStage(model, 0);
    Lane<Track> lane = new Lane<>(new Track());
    List<Integer> sizes = new ArrayList<>();
    for (Recording.Moment moment : moments(400)) {
      step(lane, moment.readings(), stage, new Lines());
      sizes.add(bytes(lane).length);
    }
    assertThat(Collections.max(sizes.subList(100, 400)))
        .isLessThanOrEqualTo(Collections.max(sizes.subList(0, 100)) + 64);
  }

  /**
   * The fixture is a track with five measurements waiting, then the estimate that they led to. It
   * is written once, with -Drisktrack.fixtures=true, when its case is added, and never again.
   */
  @Test
  void stateThatFormat1StoredStillOpensAndGoesOn() throws IOException {
    Path fixture = CASES.resolve(name + ".v1.bin");
    TargetStage stage = new TargetStage(model, 0);
    Lines out = new Lines();
    if (Boolean.getBoolean("risktrack.fixtures") && !Files.exists(fixture)) {
      Lane<Track> lane = new Lane<>(new Track());
      moments(12)
          .forEach(
              moment -> moment.readings().forEach(reading -> lane.offer(reading, "t", stage, out)));
      lane.release(2_500_000, reading -> true, "t", stage, out);
      DataOutputSerializer bytes = new DataOutputSerializer(64);
      Binary.write(bytes(lane), bytes);
      lane.flush("t", stage, out);
      Binary.write(out.means.get(11), bytes);
      Files.write(fixture, bytes.getCopyOfBuffer());
    }
    DataInputDeserializer in = new DataInputDeserializer(Files.readAllBytes(fixture));
    Lines later = new Lines();
    FORMAT.read(Binary.readBytes(in)).flush("t", stage, later);
    assertThat(later.all).noneMatch(line -> line.contains("starts again"));
    assertThat(later.means).hasSize(5);
    assertThat(later.means.get(4)).containsExactly(Binary.readDoubles(in), within(1e-6));
  }
}
