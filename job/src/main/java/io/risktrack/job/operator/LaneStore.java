package io.risktrack.job.operator;

import io.risktrack.job.lane.Lane;
import io.risktrack.job.state.LaneFormat;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.KeyContext;
import org.jspecify.annotations.Nullable;

/** The current key's lane, in Flink's keyed state. A large one is stored only for checkpoints. */
final class LaneStore<S> {
  /** A lane with more measurements waiting than this counts as large. */
  private static final int CROWDED = 16;

  private static final int CACHE_LINE = 64;
  private static final int MOST_WARMED = 8 * CACHE_LINE;

  private final ValueState<byte[]> state;
  private final KeyContext keys;
  private final boolean onHeap;
  private final LaneFormat<S> format;
  private final Predicate<S> isLarge;
  private final Map<Object, Lane<S>> large = new HashMap<>();

  /** What the current lane was read from. Flink has copied it if a checkpoint still needs it. */
  private byte @Nullable [] loaded;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping the reads.
  private int warmed;

  LaneStore(AbstractStreamOperator<?> operator, LaneFormat<S> format, Predicate<S> isLarge) {
    this.state =
        operator
            .getRuntimeContext()
            .getState(new ValueStateDescriptor<>("lanes", BytePrimitiveArraySerializer.INSTANCE));
    this.keys = operator;
    this.onHeap = operator.getKeyedStateBackend() instanceof HeapKeyedStateBackend;
    this.format = format;
    this.isLarge = isLarge;
  }

  /**
   * Brings some keys' lanes from the heap into the processor's cache. One lookup is a chain of five
   * misses, and in a loop this short the processor waits for several chains at once.
   */
  void warm(List<Object> coming) throws IOException {
    byte[][] lanes = new byte[onHeap ? coming.size() : 0][];
    for (int i = 0; i < lanes.length; i++) {
      keys.setCurrentKey(coming.get(i));
      lanes[i] = state.value();
    }
    for (byte[] lane : lanes) {
      for (int i = 0; lane != null && i < Math.min(lane.length, MOST_WARMED); i += CACHE_LINE) {
        warmed += lane[i];
      }
    }
  }

  @Nullable Lane<S> load() throws IOException {
    Lane<S> lane = large.isEmpty() ? null : large.get(keys.getCurrentKey());
    loaded = lane == null ? state.value() : null;
    return loaded == null ? lane : format.read(loaded);
  }

  /** Stores the lane that was last loaded, or with null removes it. */
  void store(@Nullable Lane<S> lane) throws IOException {
    if (lane != null && (lane.waiting() > CROWDED || isLarge.test(lane.state()))) {
      large.put(keys.getCurrentKey(), lane);
      return;
    }
    if (!large.isEmpty()) {
      large.remove(keys.getCurrentKey());
    }
    byte[] bytes = lane == null ? null : format.write(lane, loaded);
    // The heap holds the very array that was loaded, so one written in place is already stored.
    if (!onHeap || bytes == null || bytes != loaded) {
      state.update(bytes);
    }
  }

  /** Must come before each checkpoint. */
  void storeLarge() throws IOException {
    for (Map.Entry<Object, Lane<S>> entry : large.entrySet()) {
      keys.setCurrentKey(entry.getKey());
      state.update(format.write(entry.getValue(), null));
    }
    large.clear();
  }
}
