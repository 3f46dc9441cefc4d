package io.risktrack.association;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A two-dimensional tree over fixed points, for finding those in a box. */
public final class PointIndex {
  /** The most points that one search reports, so that a flood in one spot costs no square. */
  public static final int MOST_FOUND = 64;

  private static final int LEAF = 8;

  private final double[][] coordinates;
  private final int[] order;

  public PointIndex(double[] x, double[] y) {
    coordinates = new double[][] {x, y};
    order = IntStream.range(0, x.length).toArray();
    build(0, order.length, 0);
  }

  private void build(int from, int to, int axis) {
    if (to - from > LEAF) {
      int middle = (from + to) / 2;
      select(from, to - 1, middle, coordinates[axis]);
      build(from, middle, 1 - axis);
      build(middle + 1, to, 1 - axis);
    }
  }

  /** Hoare's selection: puts the element of this rank in its place. */
  private void select(int first, int last, int rank, double[] keys) {
    int left = first;
    int right = last;
    while (left < right) {
      double pivot = keys[order[rank]];
      int i = left;
      int j = right;
      while (i <= j) {
        while (keys[order[i]] < pivot) {
          i++;
        }
        while (keys[order[j]] > pivot) {
          j--;
        }
        if (i <= j) {
          int swapped = order[i];
          order[i++] = order[j];
          order[j--] = swapped;
        }
      }
      left = j < rank ? i : left;
      right = rank < i ? j : right;
    }
  }

  /** Reports the index of each point that is within a reach of (x, y) on each axis. */
  public void near(double x, double y, double reachX, double reachY, IntConsumer found) {
    search(
        0,
        order.length,
        0,
        new double[] {x - reachX, y - reachY, x + reachX, y + reachY},
        MOST_FOUND,
        found);
  }

  /** Returns how many more points may be reported. */
  private int search(int from, int to, int axis, double[] box, int allowed, IntConsumer found) {
    int left = allowed;
    if (to - from <= LEAF) {
      for (int i = from; i < to && left > 0; i++) {
        left -= report(order[i], box, found);
      }
      return left;
    }
    int middle = (from + to) / 2;
    double split = coordinates[axis][order[middle]];
    left -= report(order[middle], box, found);
    left = left > 0 && box[axis] <= split ? search(from, middle, 1 - axis, box, left, found) : left;
    return left > 0 && box[axis + 2] >= split
        ? search(middle + 1, to, 1 - axis, box, left, found)
        : left;
  }

  private int report(int point, double[] box, IntConsumer found) {
    double x = coordinates[0][point];
    double y = coordinates[1][point];
    if (x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]) {
      found.accept(point);
      return 1;
    }
    return 0;
  }
}
