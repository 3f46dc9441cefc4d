package io.risktrack.flink.operator;

import io.risktrack.engine.stage.StateFormat;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.jspecify.annotations.Nullable;

/**
 * Large keyed values that change with every record. They stay as objects between checkpoints, and
 * are serialized into Flink's keyed state only for one.
 */
final class KeyedValues<V> {
  private static final String NAME = "values";

  private final AbstractStreamOperator<?> operator;
  private final ValueState<byte[]> state;
  private final StateFormat<V> format;
  private final LiveObjects<V> live = new LiveObjects<>();
  private final DataOutputSerializer out = new DataOutputSerializer(1024);

  /** Drops the stored values of models that the job no longer has. */
  KeyedValues(AbstractStreamOperator<?> operator, StateFormat<V> format, Set<String> models) {
    this.operator = operator;
    this.format = format;
    this.state =
        operator
            .getRuntimeContext()
            .getState(new ValueStateDescriptor<>(NAME, BytePrimitiveArraySerializer.INSTANCE));
    for (String key : keys()) {
      if (!models.contains(SideOutputs.modelOf(key))) {
        operator.setCurrentKey(key);
        state.clear();
      }
    }
  }

  /** The keys that have a value, whether it is stored yet or not. */
  List<String> keys() {
    try (Stream<String> stored =
        operator.<String>getKeyedStateBackend().getKeys(NAME, VoidNamespace.INSTANCE)) {
      return Stream.concat(stored, live.changedKeys().stream().map(String.class::cast))
          .distinct()
          .sorted()
          .toList();
    }
  }

  /** The current key's value, which the caller may change. */
  @Nullable V get() throws IOException {
    V value = live.get(operator.getCurrentKey());
    if (value != null) {
      return put(value);
    }
    byte[] bytes = state.value();
    return bytes == null ? null : put(format.read(new DataInputDeserializer(bytes)));
  }

  V put(V value) {
    live.put(operator.getCurrentKey(), value);
    return value;
  }

  void remove() {
    live.remove(operator.getCurrentKey());
    state.clear();
  }

  /** Must come before each checkpoint. */
  void store() throws IOException {
    live.store(
        (key, value) -> {
          operator.setCurrentKey(key);
          out.clear();
          format.write(value, out);
          state.update(out.getCopyOfBuffer());
        });
  }
}
