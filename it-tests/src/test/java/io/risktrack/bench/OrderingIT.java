package io.risktrack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.risktrack.engine.stage.AreaStage;
import io.risktrack.engine.stage.AreaState;
import io.risktrack.engine.stage.AssociationEnvelope;
import io.risktrack.engine.stage.Envelope;
import io.risktrack.engine.stage.FeedOrder;
import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StageOutput;
import io.risktrack.formats.model.ModelText;
import io.risktrack.formats.record.NameCache;
import io.risktrack.formats.record.Reading;
import io.risktrack.formats.record.Reject;
import io.risktrack.formats.record.SourceRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The first stage of association by itself, which limits the size of an area. It reads, orders and
 * deals out the scans of a field whose buoys report in any order.
 */
class OrderingIT {
  private static final ModelText MODEL =
      new ModelText(
          "field.yaml",
          """
          motion: {type: constant-velocity, noise: 0.01}
          sensors: {"*": {type: bearing, sigma: 1}}
          association: {sensors: {"*": {range: [0, 6000]}}}
          """);

  private static final double SPACING = 4000;
  private static final int MILLIS_BETWEEN_SCANS = 2500;
  private static final int BEARINGS_IN_SCAN = 3;
  private static final int STEPS = 12;

  @ParameterizedTest
  @ValueSource(ints = {10_000, 150_000})
  void oneThreadBesideTheFeed(int buoys) throws IOException {
    double[] rates = new double[Scoreboard.REPEATS];
    for (int i = 0; i < rates.length; i++) {
      rates[i] = rate(buoys);
    }
    Scoreboard.add(
        "Ordering and dealing for %,d buoys, on one thread".formatted(buoys),
        "bearings/s",
        Scoreboard.Figure.of(rates),
        "What they send",
        Scoreboard.Figure.of(1e3 * buoys * BEARINGS_IN_SCAN / MILLIS_BETWEEN_SCANS),
        "");
  }

  private static double rate(int buoys) throws IOException {
    AreaStage stage = new AreaStage(MODEL.parse());
    ReorderBuffer<AreaState> buffer = new ReorderBuffer<>(stage.create());
    Tiles tiles = new Tiles();
    NameCache names = new NameCache();
    Random random = new Random(1);
    long nanos = 0;
    for (int step = 1; step <= STEPS; step++) {
      long millis = (long) step * MILLIS_BETWEEN_SCANS;
      DataInputDeserializer in = scans(buoys, millis, random);
      nanos -= ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      while (in.available() > 0) {
        FeedOrder<AreaState> order = new FeedOrder<>(buffer, "", stage, tiles);
        order.admit(((Envelope.Delivery) Envelope.read(in, names)).reading(), 15_000);
        order.release(1_000_000, millis, reading -> true);
      }
      if (step == STEPS) {
        buffer.flush("", stage, tiles);
      }
      nanos += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
    assertThat(tiles.dealt).isEqualTo(STEPS * buoys * BEARINGS_IN_SCAN);
    return tiles.dealt * 1e9 / (double) nanos;
  }

  /** One scan of each buoy, as the bytes that come from the source. */
  private static DataInputDeserializer scans(int buoys, long millis, Random random)
      throws IOException {
    int side = (int) Math.ceil(Math.sqrt(buoys));
    List<Integer> order = new ArrayList<>(IntStream.range(0, buoys).boxed().toList());
    Collections.shuffle(order, random);
    SourceRecord source = new SourceRecord("measurements", 0, 0, new byte[100]);
    DataOutputSerializer out = new DataOutputSerializer(1 << 20);
    for (int buoy : order) {
      int row = buoy / side;
      for (int i = 0; i < BEARINGS_IN_SCAN; i++) {
        Reading reading =
            new Reading(
                1000 * millis,
                "buoy" + buoy,
                SPACING * (buoy % side),
                SPACING * row,
                new double[] {360 * random.nextDouble()},
                Double.NaN,
                source,
                millis);
        new Envelope.Delivery("field", "", true, reading).write(out);
      }
    }
    return new DataInputDeserializer(out.getSharedBuffer(), 0, out.length());
  }

  /** Serializes what goes to the tiles, and counts the detections. */
  private static final class Tiles implements StageOutput {
    private final DataOutputSerializer out = new DataOutputSerializer(1 << 20);
    private int dealt;

    @Override
    public void reject(Reject reject) {
      throw new AssertionError(reject.message());
    }

    @Override
    public void forward(Envelope envelope) {
      dealt += envelope instanceof AssociationEnvelope.Manifest step ? step.detections() : 0;
      try {
        out.clear();
        envelope.write(out);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure);
      }
    }
  }
}
