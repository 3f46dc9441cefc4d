package io.risktrack.flink.operator;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keyed values that are too large to serialize with every record. Those that have changed are
 * written for a checkpoint, and are kept until the next, so that a busy one is never read back.
 */
final class LiveObjects<V> {
  private Map<Object, V> changed = new HashMap<>();
  private Map<Object, V> stored = new HashMap<>();

  /** Puts a key's value into Flink's state. */
  interface Store<V> {
    void write(Object key, V value) throws IOException;
  }

  @Nullable V get(Object key) {
    V value = changed.isEmpty() ? null : changed.get(key);
    return value != null || stored.isEmpty() ? value : stored.get(key);
  }

  /** Must be called for any value that changes. */
  void put(Object key, V value) {
    changed.put(key, value);
  }

  void remove(Object key) {
    if (!changed.isEmpty() || !stored.isEmpty()) {
      changed.remove(key);
      stored.remove(key);
    }
  }

  /** The keys whose values Flink's state may lack. */
  Set<Object> changedKeys() {
    return changed.keySet();
  }

  /** Must come before each checkpoint. */
  void store(Store<V> store) throws IOException {
    for (Map.Entry<Object, V> entry : changed.entrySet()) {
      store.write(entry.getKey(), entry.getValue());
    }
    stored = changed;
    changed = new HashMap<>();
  }
}
