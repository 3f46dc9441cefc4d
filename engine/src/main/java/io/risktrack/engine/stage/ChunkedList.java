package io.risktrack.engine.stage;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/**
 * A list in short chunks, so that adding or removing an element moves only its neighbours. A large
 * field's scans come in any order, and in one array each would move half of all that wait.
 */
final class ChunkedList<E> extends AbstractList<E> implements RandomAccess {
  /** The most elements in a chunk. */
  static final int CHUNK = 1024;

  /** Only the last may be empty. */
  private final List<List<E>> chunks = new ArrayList<>(List.of(new ArrayList<>()));

  /** The index of each chunk's first element. */
  private int[] starts = {0};

  private int size;

  ChunkedList(List<E> elements) {
    elements.forEach(this::add);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public E get(int index) {
    int chunk = chunkOf(Objects.checkIndex(index, size));
    return chunks.get(chunk).get(index - starts[chunk]);
  }

  /**
   * As {@link Collections#binarySearch}, for a sorted list. It first chooses a chunk by its first
   * element, since those seldom change and so stay in the processor's cache.
   */
  int search(E element, Comparator<E> order) {
    int low = 0;
    int high = chunks.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (starts[middle] < size && order.compare(chunks.get(middle).get(0), element) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    int found = Collections.binarySearch(chunks.get(low), element, order);
    return found >= 0 ? found + starts[low] : found - starts[low];
  }

  @Override
  public void add(int index, E element) {
    int chunk = chunkOf(Objects.checkIndex(index, size + 1));
    List<E> own = chunks.get(chunk);
    own.add(index - starts[chunk], element);
    for (int i = chunk + 1; i < starts.length; i++) {
      starts[i]++;
    }
    size++;
    modCount++;
    if (own.size() > CHUNK) {
      List<E> half = own.subList(CHUNK / 2, own.size());
      chunks.add(chunk + 1, new ArrayList<>(half));
      half.clear();
      count();
    }
  }

  @Override
  public E remove(int index) {
    E element = get(index);
    removeRange(index, index + 1);
    return element;
  }

  @Override
  protected void removeRange(int from, int to) {
    for (int i = chunkOf(from); i < starts.length && starts[i] < to; i++) {
      List<E> own = chunks.get(i);
      own.subList(Math.max(0, from - starts[i]), Math.min(own.size(), to - starts[i])).clear();
    }
    chunks.subList(0, chunks.size() - 1).removeIf(List::isEmpty);
    size -= to - from;
    modCount++;
    count();
  }

  private void count() {
    starts = new int[chunks.size()];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = starts[i - 1] + chunks.get(i - 1).size();
    }
  }

  /** Most calls are for one end. */
  private int chunkOf(int index) {
    int last = starts.length - 1;
    if (index >= starts[last]) {
      return last;
    }
    int found = index < starts[1] ? 0 : Arrays.binarySearch(starts, index);
    return found >= 0 ? found : -found - 2;
  }
}
