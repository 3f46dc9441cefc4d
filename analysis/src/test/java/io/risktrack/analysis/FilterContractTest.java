package io.risktrack.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.risktrack.analysis.check.Check;
import io.risktrack.analysis.simulate.Scenario;
import io.risktrack.analysis.simulate.Simulator;
import io.risktrack.engine.stage.FeedOrder;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.engine.stage.StateFormat;
import io.risktrack.engine.stage.TargetStage;
import io.risktrack.engine.stage.TargetState;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.RecordWriter;
import io.risktrack.formats.output.TargetAlert;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.math.Binary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What every filter must do. Each case is a model, and bytes of its state as each format stored
 * them.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("names")
class FilterContractTest {
  private static final Path CASES = Path.of("src/test/resources/stored");
  private static final StateFormat<ReorderBuffer<TargetState>> FORMAT = StateFormat.ofTargets();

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

  private static final class Lines implements StageOutput {
    final List<String> all = new ArrayList<>();
    final List<double[]> means = new ArrayList<>();
    private final RecordWriter writer = new RecordWriter(true);

    @Override
    public void estimate(TargetEstimate result) {
      assertThat(result.estimate().isSound()).isTrue();
      all.add(new String(writer.estimate(result), UTF_8));
      means.add(result.estimate().mean().clone());
    }

    @Override
    public void alert(TargetAlert alert) {
      all.add(new String(writer.alert(alert), UTF_8));
    }

    @Override
    public void reject(Reject reject) {
      all.add(new String(writer.reject(reject), UTF_8));
    }
  }

  private List<Recording.TimedReadings> moments(int steps) {
    return Recording.simulate(
            model,
            rows -> new Simulator(model, Scenario.calm(1, steps, 0.5, 1)).run(truth -> {}, rows))
        .targets()
        .get("t1");
  }

  private static void step(
      ReorderBuffer<TargetState> buffer,
      List<Reading> readings,
      TargetStage stage,
      StageOutput out) {
    readings.forEach(reading -> buffer.offer(reading, "t", stage, out));
    buffer.release("t", stage, out);
  }

  private static byte[] bytes(ReorderBuffer<TargetState> buffer) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    FORMAT.write(buffer, new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  private static DataInput input(byte[] bytes) {
    return new DataInputStream(new ByteArrayInputStream(bytes));
  }

  @Test
  void aNewFilterOnRestoredStateGivesTheSameDigitsAtEveryStep() throws IOException {
    Lines straight = new Lines();
    Lines restored = new Lines();
    TargetStage stage = new TargetStage(model, 0);
    ReorderBuffer<TargetState> kept = new ReorderBuffer<>(new TargetState());
    byte[] stored = bytes(kept);
    for (Recording.TimedReadings moment : moments(40)) {
      step(kept, moment.readings(), stage, straight);
      ReorderBuffer<TargetState> buffer = FORMAT.read(input(stored));
      step(buffer, moment.readings(), new TargetStage(model, 0), restored);
      stored = bytes(buffer);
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
    ReorderBuffer<TargetState> buffer = new ReorderBuffer<>(new TargetState());
    long time = 0;
    for (Recording.TimedReadings moment : moments(80)) {
      long at = time += gaps[random.nextInt(gaps.length)];
      step(
          buffer,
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
    buffer.flush("t", stage, out);
    int before = out.means.size();
    for (Recording.TimedReadings moment : moments(11)) {
      long at = time + moment.time() + 1_000_000_000;
      step(
          buffer,
          moment.readings().stream().map(r -> changed(r, at, r.values())).toList(),
          stage,
          out);
    }
    assertThat(out.means).hasSize(before + 10);
  }

  private static Reading changed(Reading reading, long time, double[] values) {
    return new Reading(
        time, reading.sensor(), reading.x(), reading.y(), values, Double.NaN, reading.source(), 0);
  }

  @Test
  void checkExplainsIt() {
    List<String> lines = new ArrayList<>();
    new Check(model, lines::add, remark -> {}).run(null, 0.5);
    assertThat(String.join("\n", lines))
        .contains(
            "Largest theta",
            "Steady-state error",
            "Forgets its prior",
            "Observable",
            "State per target");
  }

  @Test
  void theStateDoesNotGrowWithTheTrack() throws IOException {
    TargetStage stage = new TargetStage(model, 0);
    ReorderBuffer<TargetState> buffer = new ReorderBuffer<>(new TargetState());
    List<Integer> sizes = new ArrayList<>();
    for (Recording.TimedReadings moment : moments(400)) {
      step(buffer, moment.readings(), stage, new Lines());
      sizes.add(bytes(buffer).length);
    }
    assertThat(Collections.max(sizes.subList(100, 400)))
        .isLessThanOrEqualTo(Collections.max(sizes.subList(0, 100)) + 64);
  }

  /**
   * The fixture is a track with five measurements waiting, then the estimate that they led to. It
   * is written once, with -Drisktrack.fixtures=true, when its case or format is added, and never
   * again.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void storedStateStillOpensAndGoesOn(int format) throws IOException {
    Path fixture = CASES.resolve(name + ".v" + format + ".bin");
    TargetStage stage = new TargetStage(model, 0);
    Lines out = new Lines();
    if (Boolean.getBoolean("risktrack.fixtures") && !Files.exists(fixture)) {
      ReorderBuffer<TargetState> buffer = new ReorderBuffer<>(new TargetState());
      moments(12)
          .forEach(
              moment ->
                  moment.readings().forEach(reading -> buffer.offer(reading, "t", stage, out)));
      new FeedOrder<>(buffer, "t", stage, out).release(2_500_000, 0, reading -> true);
      try (DataOutputStream file = new DataOutputStream(Files.newOutputStream(fixture))) {
        Binary.write(bytes(buffer), file);
        buffer.flush("t", stage, out);
        Binary.write(out.means.get(11), file);
      }
    }
    DataInput in = input(Files.readAllBytes(fixture));
    Lines later = new Lines();
    FORMAT.read(input(Binary.readBytes(in))).flush("t", stage, later);
    assertThat(later.all).noneMatch(line -> line.contains("starts again"));
    assertThat(later.means).hasSize(5);
    assertThat(later.means.get(4)).containsExactly(Binary.readDoubles(in), within(1e-6));
  }
}
