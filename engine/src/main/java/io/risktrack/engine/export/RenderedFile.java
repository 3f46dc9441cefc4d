package io.risktrack.engine.export;

import io.risktrack.engine.replay.OrderedWork;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * A file with a line for each value. Batches of values become text on all cores. Failures to write
 * are unchecked.
 */
final class RenderedFile<T> implements Closeable {
  private static final int BATCH = 256;

  private final LineFile file;
  private final Supplier<Function<T, byte[]>> renderers;
  private final OrderedWork<List<byte[]>> work;
  private List<T> batch = new ArrayList<>();
  private int weight;

  /** Each batch gets a renderer of its own. */
  RenderedFile(Path path, Supplier<Function<T, byte[]>> renderers) throws IOException {
    LineFile opened = new LineFile(path);
    this.file = opened;
    this.renderers = renderers;
    this.work = new OrderedWork<>(lines -> lines.forEach(opened::add));
  }

  /**
   * The value must not change afterwards. Its size is about its memory, in kilobytes beyond the
   * first.
   */
  void add(T value, int size) {
    batch.add(value);
    weight += 1 + size;
    if (weight >= BATCH) {
      submit();
    }
  }

  private void submit() {
    List<T> values = batch;
    batch = new ArrayList<>();
    weight = 0;
    work.submit(() -> values.stream().map(renderers.get()).toList());
  }

  @Override
  public void close() throws IOException {
    try (file) {
      submit();
      work.finish();
    }
  }
}
