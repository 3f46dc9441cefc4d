package io.risktrack.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.risktrack.engine.AlertRecord;
import io.risktrack.engine.MeasurementRecord;
import io.risktrack.formats.InputException;
import io.risktrack.track.Alert;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeinfo.TypeHint;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshotSerializationUtil;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackingTest {
  private static final String MODEL =
      "{motion: {type: constant-velocity, noise: 1}, sensors: {s: {type: position, sigma: 1}}}";

  private static DataStream<MeasurementRecord> stream(Map<String, String> options) {
    return new StreamExecutionEnvironment(Configuration.fromMap(options))
        .fromSequence(0, 1)
        .map(k -> MeasurementRecord.labelled(Instant.ofEpochSecond(k), "t", "s", Map.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "execution.checkpointing.unaligned.enabled, true",
    "execution.checkpointing.mode, AT_LEAST_ONCE",
    "execution.runtime-mode, BATCH",
    "execution.runtime-mode, AUTOMATIC"
  })
  void aSettingThatWouldBreakItIsRefusedByName(String key, String value) {
    assertThatThrownBy(() -> Tracking.of(stream(Map.of(key, value))).model("m", MODEL).build())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(key + " is " + value);
  }

  @Test
  void eachTrackerNeedsAModelAndAUidOfItsOwn() {
    DataStream<MeasurementRecord> stream =
        stream(Map.of("pipeline.generic-types", "false", "parallelism.default", "1000"));
    assertThatThrownBy(() -> Tracking.of(stream).build()).hasMessageContaining("Give a model");
    assertThatThrownBy(() -> Tracking.of(stream).model("m", "motion: 1"))
        .hasMessageContaining("m.yaml:1");
    assertThatThrownBy(Tracking.of(stream).model("m", MODEL).build()::smoothed)
        .hasMessageContaining("smoothing: {lag");
    assertThatThrownBy(() -> Tracking.of(stream).model("other", MODEL).build())
        .hasMessageContaining("uid(name)");
    Tracking.of(stream)
        .model("m", MODEL.replace("{motion", "{association: {}, motion"))
        .uid("second")
        .build();
    assertThat(stream.getExecutionEnvironment().getStreamGraph().getStreamNodes())
        .filteredOn(node -> node.getOperatorName().contains("/"))
        .allMatch(
            node ->
                node.getMaxParallelism() < 0 || node.getParallelism() <= node.getMaxParallelism())
        .extracting(StreamNode::getTransformationUID)
        .doesNotContainNull()
        .doesNotHaveDuplicates()
        .contains("tracking/track", "second/track", "second/tiles");
  }

  /** Through a serializer that was itself restored from its snapshot, as in a user's savepoint. */
  private static <T> T stored(T value, TypeInformation<T> type) throws IOException {
    TypeSerializer<T> serializer =
        type.createSerializer(
            new SerializerConfigImpl(
                Configuration.fromMap(Map.of("pipeline.generic-types", "false"))));
    DataOutputSerializer out = new DataOutputSerializer(64);
    TypeSerializerSnapshotSerializationUtil.writeSerializerSnapshot(
        out, serializer.snapshotConfiguration());
    serializer.serialize(serializer.copy(value), out);
    DataInputDeserializer in = new DataInputDeserializer(out.getCopyOfBuffer());
    return TypeSerializerSnapshotSerializationUtil.<T>readSerializerSnapshot(
            in, TrackingTest.class.getClassLoader())
        .restoreSerializer()
        .deserialize(in);
  }

  @Test
  void recordsKeepTheirOrderAndTheirDetailInsideAUsersOwnTypes() throws IOException {
    Map<String, Double> state = new LinkedHashMap<>();
    Stream.of("x", "y", "vx", "vy").forEach(name -> state.put(name, 0.1 * state.size()));
    for (Alert.Detail detail :
        Arrays.asList(
            null,
            new Alert.Identity("é"),
            new Alert.Change(1, 2),
            new Alert.Crossing(
                "bay", 3, List.of(new Alert.Waypoint(1, 2, Double.NaN, Double.NaN))))) {
      AlertRecord alert =
          new AlertRecord(
              "id",
              "m",
              "t",
              Instant.ofEpochSecond(1, 1000),
              Alert.Kind.ZONE,
              Alert.Status.RAISED,
              null,
              Double.NaN,
              1,
              2,
              state,
              3,
              4,
              "words",
              null,
              null,
              detail);
      assertThat(stored(alert, RecordTypes.ALERT)).hasToString(alert.toString());
      assertThat(
              stored(
                      Tuple2.of(1, alert),
                      TypeInformation.of(new TypeHint<Tuple2<Integer, AlertRecord>>() {}))
                  .f1)
          .hasToString(alert.toString());
    }
  }
}
