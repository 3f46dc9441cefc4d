package io.risktrack.engine.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.association.state.TileState;
import io.risktrack.association.tile.Tile;
import io.risktrack.association.tile.Tiling;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.output.TargetEstimate;
import io.risktrack.formats.record.Columns;
import io.risktrack.formats.record.JsonRows;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import io.risktrack.formats.routing.Router;
import io.risktrack.formats.text.TimeParser;
import io.risktrack.math.Binary;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every kind of state that a model keeps: its area, tiles, join, targets and smoothing windows. A
 * case has a model and a log. It has the state after three quarters of the log in format 3, and in
 * format 2 if release 8b8a305 could run it.
 */
class StoredPipelineTest {
  private static final Path CASES = Path.of("src/test/resources/stored/pipeline");

  /** A wall clock, in milliseconds, that is later than every log. */
  private static final long NOW = 1_800_000_000_000L;

  static List<String> cases() throws IOException {
    try (Stream<Path> folders = Files.list(CASES)) {
      return folders.map(folder -> folder.getFileName().toString()).sorted().toList();
    }
  }

  static List<String> casesOfFormat2() throws IOException {
    return cases().stream()
        .filter(name -> Files.exists(CASES.resolve(name).resolve("state.v2.gz")))
        .toList();
  }

  private static InputStream unzipped(String name, String file) throws IOException {
    return new GZIPInputStream(Files.newInputStream(CASES.resolve(name).resolve(file)));
  }

  private static List<String> log(String name) throws IOException {
    try (InputStream in = unzipped(name, "log.jsonl.gz")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
  }

  private static String model(String name) throws IOException {
    return Files.readString(CASES.resolve(name).resolve("model.yaml"));
  }

  /**
   * The fixture ends with each target's last estimate and last smoothed one. It must never change.
   */
  @ParameterizedTest
  @MethodSource("casesOfFormat2")
  void format2GoesOnWithItsIds(String name) throws IOException {
    assertGoesOn(name, "state.v2.gz");
  }

  /** The fixture is written once, with -Drisktrack.fixtures=true, and must never change. */
  @ParameterizedTest
  @MethodSource("cases")
  void format3GoesOnWithItsIds(String name) throws IOException {
    Path fixture = CASES.resolve(name).resolve("state.v3.gz");
    if (Boolean.getBoolean("risktrack.fixtures") && !Files.exists(fixture)) {
      List<String> log = log(name);
      int cut = log.size() * 3 / 4;
      Stages stages = new Stages(model(name)).send(log.subList(0, cut));
      try (DataOutputStream file =
          new DataOutputStream(new GZIPOutputStream(Files.newOutputStream(fixture)))) {
        Binary.write(stages.save(), file);
        stages.places.clear();
        stages.send(log.subList(cut, log.size()));
        file.writeInt(stages.places.size());
        for (Map.Entry<String, double[]> place : stages.places.entrySet()) {
          file.writeUTF(place.getKey());
          Binary.write(place.getValue(), file);
        }
      }
    }
    assertGoesOn(name, "state.v3.gz");
  }

  private static void assertGoesOn(String name, String fixture) throws IOException {
    List<String> log = log(name);
    List<String> rest = log.subList(log.size() * 3 / 4, log.size());
    try (DataInputStream file = new DataInputStream(unzipped(name, fixture))) {
      Stages stages = new Stages(model(name)).restore(Binary.readBytes(file)).send(rest);
      assertThat(stages.places).isNotEmpty().hasSize(file.readInt());
      for (int i = 0; i < stages.places.size(); i++) {
        String target = file.readUTF();
        double[] then = Binary.readDoubles(file);
        double[] now = stages.places.get(target);
        assertThat(now).as(target).isNotNull();
        // Association may choose other detections than it did, which moves a track within its
        // error.
        assertThat(Math.hypot(now[0] - then[0], now[1] - then[1]))
            .as(target)
            .isLessThan(stages.model.association() == null ? 0.001 : then[2]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aRestoreChangesNoDigit(String name) throws IOException {
    List<String> log = log(name);
    Stages kept = new Stages(model(name));
    byte[] stored = kept.save();
    for (int from = 0, part = log.size() / 7; from < log.size(); from += part) {
      List<String> records = log.subList(from, Math.min(from + part, log.size()));
      stored = new Stages(model(name)).restore(stored).send(records).save();
      assertThat(stored).isEqualTo(kept.send(records).save());
    }
  }

  /** Another size of tile would end every stored track. */
  @Test
  void aBiasLeavesTheTilesAsTheyAre() {
    String radar =
        """
        motion: {type: constant-velocity, noise: 0.1}
        sensors: {r: {type: range-bearing, sigma: {bearing: 1, range: 10}%s}}
        association: {sensors: {r: {range: [0, 20000]}}}
        """;
    assertThat(tiling(radar.formatted(", bias: {sigma: {bearing: 1}, time: 1000}")))
        .isEqualTo(tiling(radar.formatted("")));
  }

  private static Tiling tiling(String model) {
    return Tiling.of(new ModelText("m.yaml", model).parse().association());
  }

  /** A bias and a turn rate add components to the state, and a third mode joins the two. */
  @Test
  void tracksKeepTheirIdsWhenTheModelsStateChanges() throws IOException {
    List<String> log = log("tiled-field");
    Stages before = new Stages(model("tiled-field")).send(log.subList(0, log.size() * 3 / 4));
    String changed =
        model("tiled-field")
            .replace(
                "[400, 150], modes: [",
                "[50, 400, 150], modes: [{type: coordinated-turn, noise: 0.1}, ")
            .replace("offset:", "bias: {sigma: 0.3, time: 100}, offset:");
    Stages after =
        new Stages(changed)
            .restore(before.save())
            .send(log.subList(log.size() * 3 / 4, log.size()));
    assertThat(after.places.keySet()).hasSize(6).isEqualTo(before.places.keySet());
  }

  /** One model's stages, joined as the job joins them. */
  private static final class Stages implements Router.Routes, StageOutput {
    private final Model model;
    private final TargetStage targetStage;
    private final AreaStage areaStage;
    private final TileStage tileStage;
    private final SortedMap<String, ReorderBuffer<TargetState>> targets = new TreeMap<>();
    private final SortedMap<Tile, TileState<Reading>> tiles = new TreeMap<>();
    private ReorderBuffer<AreaState> area = new ReorderBuffer<>(new AreaState());
    private JoinState joiner = new JoinState();
    private JoinStage join;

    /** By target: the latest x and y, and one sigma of that place. */
    private final SortedMap<String, double[]> places = new TreeMap<>();

    Stages(String yaml) {
      model = new ModelText("m.yaml", yaml).parse();
      targetStage = new TargetStage(model, 0, model.lag());
      areaStage = model.association() == null ? null : new AreaStage(model, true);
      tileStage = model.association() == null ? null : new TileStage(model);
    }

    Stages send(List<String> records) {
      JsonRows rows = new JsonRows(Columns.STANDARD, TimeParser.STANDARD);
      Router router = new Router(List.of(model), Router.FUTURE);
      SourceRecord source = new SourceRecord("", SourceRecord.LINE, 0, new byte[0]);
      records.forEach(
          record ->
              router.route(rows.read(record.getBytes(StandardCharsets.UTF_8)), source, NOW, this));
      return this;
    }

    @Override
    public void deliver(Model any, String key, boolean detection, Reading reading) {
      if (detection) {
        area.offer(reading, key, areaStage, this);
        area.release(key, areaStage, this);
      } else {
        ReorderBuffer<TargetState> buffer =
            targets.computeIfAbsent(key, name -> new ReorderBuffer<>(new TargetState()));
        buffer.offer(reading, key, targetStage, this);
        buffer.release(key, targetStage, this);
      }
    }

    @Override
    public void forward(Envelope envelope) {
      if (envelope instanceof Envelope.Delivery delivery) {
        deliver(model, delivery.key(), false, delivery.reading());
      } else if (envelope instanceof AssociationEnvelope.TileScans part) {
        TileState<Reading> tile = tiles.computeIfAbsent(part.tile(), key -> part.first());
        forward(tileStage.step(tile, part).answer());
      } else if (envelope instanceof AssociationEnvelope.TileFreed freed) {
        tiles.remove(freed.tile());
      } else if (envelope instanceof AssociationEnvelope) {
        join = join != null ? join : new JoinStage(model, tileStage.tiling(), "", joiner);
        join.accept(envelope, this);
      }
    }

    @Override
    public void reject(Reject reject) {}

    @Override
    public void estimate(TargetEstimate result) {
      note(result.target(), result);
    }

    @Override
    public void smoothed(TargetEstimate result) {
      note(result.target() + " smoothed", result);
    }

    private void note(String name, TargetEstimate result) {
      double[] mean = result.estimate().mean();
      double[] covariance = result.estimate().covariance();
      places.put(
          name,
          new double[] {mean[0], mean[1], Math.sqrt(covariance[0] + covariance[mean.length + 1])});
    }

    byte[] save() throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      StateFormat.ofAreas().write(area, out);
      StateFormat.ofJoins().write(joiner, out);
      out.writeInt(tiles.size());
      for (Map.Entry<Tile, TileState<Reading>> tile : tiles.entrySet()) {
        tile.getKey().write(out);
        StateFormat.ofTiles().write(tile.getValue(), out);
      }
      out.writeInt(targets.size());
      for (Map.Entry<String, ReorderBuffer<TargetState>> target : targets.entrySet()) {
        out.writeUTF(target.getKey());
        StateFormat.ofTargets().write(target.getValue(), out);
      }
      return bytes.toByteArray();
    }

    Stages restore(byte[] bytes) throws IOException {
      DataInput in = new DataInputStream(new ByteArrayInputStream(bytes));
      area = StateFormat.ofAreas().read(in);
      joiner = StateFormat.ofJoins().read(in);
      for (int left = in.readInt(); left > 0; left--) {
        tiles.put(Tile.read(in), StateFormat.ofTiles().read(in));
      }
      for (int left = in.readInt(); left > 0; left--) {
        targets.put(in.readUTF(), StateFormat.ofTargets().read(in));
      }
      return this;
    }
  }
}
