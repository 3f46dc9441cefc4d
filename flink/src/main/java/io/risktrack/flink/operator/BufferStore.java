package io.risktrack.flink.operator;

import io.risktrack.engine.stage.ReorderBuffer;
import io.risktrack.engine.stage.StateFormat;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/**
 * The current key's reorder buffer, in Flink's keyed state. It is held as bytes, on the heap too:
 * one array is far cheaper to collect, copy and checkpoint than the dozen objects that it stands
 * for. A large buffer stays as objects, and is serialized only for checkpoints.
 */
final class BufferStore<S> {
  /** Savepoints find the state by this name, so it must not change. */
  static final String NAME = "lanes";

  /** A buffer with more measurements waiting than this counts as large. */
  private static final int LARGE_BUFFER = 16;

  private static final int CACHE_LINE = 64;
  private static final int MOST_WARMED = 8 * CACHE_LINE;

  private final ValueState<byte[]> state;
  private final KeyContext keys;
  private final boolean onHeap;
  private final StateFormat<ReorderBuffer<S>> format;
  private final Predicate<S> isLarge;
  private final DataOutputSerializer out = new DataOutputSerializer(1024);
  private final DataInputDeserializer in = new DataInputDeserializer();
  private final LiveObjects<ReorderBuffer<S>> large = new LiveObjects<>();

  /** What the current buffer was read from. Flink has copied it if a checkpoint still needs it. */
  private byte @Nullable [] loaded;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping the reads.
  private int warmed;

  BufferStore(
      AbstractStreamOperator<?> operator,
      StateFormat<ReorderBuffer<S>> format,
      Predicate<S> isLarge) {
    this.state =
        operator
            .getRuntimeContext()
            .getState(new ValueStateDescriptor<>(NAME, BytePrimitiveArraySerializer.INSTANCE));
    this.keys = operator;
    this.onHeap = operator.getKeyedStateBackend() instanceof HeapKeyedStateBackend;
    this.format = format;
    this.isLarge = isLarge;
  }

  /**
   * Brings some keys' buffers from the heap into the processor's cache. One lookup is a chain of
   * five misses, and in a loop this short the processor waits for several chains at once.
   */
  void warm(List<Object> coming) throws IOException {
    byte[][] buffers = new byte[onHeap ? coming.size() : 0][];

    for (int i = 0; i < buffers.length; i++) {
      keys.setCurrentKey(coming.get(i));
      buffers[i] = state.value();
    }
    for (byte[] buffer : buffers) {
      for (int i = 0; buffer != null && i < Math.min(buffer.length, MOST_WARMED); i += CACHE_LINE) {
        warmed += buffer[i];
      }
    }
  }

  @Nullable ReorderBuffer<S> load() throws IOException {

    ReorderBuffer<S> buffer = large.get(keys.getCurrentKey());
    loaded = buffer != null ? null : state.value();
    return loaded == null ? buffer : deserialize(loaded);
  }

  /** Stores the buffer that was last loaded, or with null removes it. */
  void store(@Nullable ReorderBuffer<S> buffer) throws IOException {
    if (buffer != null && (buffer.waiting() > LARGE_BUFFER || isLarge.test(buffer.state()))) {
      large.put(keys.getCurrentKey(), buffer);
      return;
    }
    large.remove(keys.getCurrentKey());
    byte[] bytes = buffer == null ? null : serialize(buffer, loaded);
    // The heap holds the very array that was loaded, so one written in place is already stored.
    if (!onHeap || bytes == null || bytes != loaded) {
      state.update(bytes);
    }
  }

  /** Must come before each checkpoint. */
  void storeLarge() throws IOException {
    large.store(
        (key, buffer) -> {
          keys.setCurrentKey(key);
          state.update(serialize(buffer, null));
        });
  }

  /** Returns the bytes in the given array if it has just the right length, else in a new one. */
  private byte[] serialize(ReorderBuffer<S> buffer, byte @Nullable [] reusable) throws IOException {
    out.clear();
    format.write(buffer, out);
    byte[] bytes =
        reusable != null && reusable.length == out.length() ? reusable : new byte[out.length()];
    System.arraycopy(out.getSharedBuffer(), 0, bytes, 0, bytes.length);
    return bytes;
  }

  private ReorderBuffer<S> deserialize(byte[] bytes) throws IOException {
    in.setBuffer(bytes);
    return format.read(in);
  }
}
