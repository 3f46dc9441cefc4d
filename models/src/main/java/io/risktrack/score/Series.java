package io.risktrack.score;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Vectors over time, in microseconds, added in order. */
public final class Series {
  private final int width;
  private long[] times = new long[4];
  private double[] values;
  private int size;

  public Series(int width) {
    this.width = width;
    this.values = new double[times.length * width];
  }

  public void add(long time, double... vector) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      values = Arrays.copyOf(values, 2 * size * width);
    }
    times[size] = time;
    System.arraycopy(vector, 0, values, size++ * width, width);
  }

  public int size() {
    return size;
  }

  public long time(int index) {
    return times[index];
  }

  public double[] get(int index) {
    return Arrays.copyOfRange(values, index * width, (index + 1) * width);
  }

  /** The same points in order of time, if they were not added so. */
  public Series sorted() {
    Series sorted = new Series(width);
    IntStream.range(0, size)
        .boxed()
        .sorted(Comparator.comparingLong(i -> times[i]))
        .forEach(i -> sorted.add(times[i], get(i)));
    return sorted;
  }

  /** The index of the last point at or before a time, or −1. */
  public int floor(long time) {
    int found = Arrays.binarySearch(times, 0, size, time);
    return found >= 0 ? found : -found - 2;
  }

  /** The vector at a time, interpolated linearly; null outside the series. */
  public double @Nullable [] at(long time) {
    int before = floor(time);
    if (before < 0 || time > times[size - 1]) {
      return null;
    }
    double[] vector = get(before);
    for (int i = 0; times[before] < time && i < width; i++) {
      vector[i] +=
          (values[(before + 1) * width + i] - vector[i])
              * (time - times[before])
              / (times[before + 1] - times[before]);
    }
    return vector;
  }
}
