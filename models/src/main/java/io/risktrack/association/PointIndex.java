package io.risktrack.association;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A two-dimensional tree over fixed points, for finding those in a box. */
public final class PointIndex {
  /** The most points that one search reports, so that a flood in one spot costs no square. */
  public static final int MOST_FOUND = 64;

  private static final int LEAF = 8;

  /** The points in the tree's order, so that a search reads memory in few places. */
  private final double[] xs;

  private final double[] ys;
  private final int[] indices;

  public PointIndex(double[] x, double[] y) {
    xs = x.clone();
    ys = y.clone();
    indices = IntStream.range(0, x.length).toArray();
    build(0, indices.length, true);
  }

  private void build(int from, int to, boolean byX) {
    if (to - from > LEAF) {
      int middle = (from + to) / 2;
      select(from, to - 1, middle, byX ? xs : ys);
      build(from, middle, !byX);
      build(middle + 1, to, !byX);
    }
  }

  /** Hoare's selection: puts the point of this rank in its place. */
  private void select(int first, int last, int rank, double[] keys) {
    int left = first;
    int right = last;
    while (left < right) {
      double pivot = keys[rank];
      int i = left;
      int j = right;
      while (i <= j) {
        while (keys[i] < pivot) {
          i++;
        }
        while (keys[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      left = j < rank ? i : left;
      right = rank < i ? j : right;
    }
  }

  private void swap(int i, int j) {
    double x = xs[i];
    double y = ys[i];
    int index = indices[i];
    xs[i] = xs[j];
    ys[i] = ys[j];
    indices[i] = indices[j];
    xs[j] = x;
    ys[j] = y;
    indices[j] = index;
  }

  /** Reports the index of each point that is within a reach of (x, y) on each axis. */
  public void near(double x, double y, double reachX, double reachY, IntConsumer found) {
    new Search(x, y, reachX, reachY, found).descend(0, indices.length, true);
  }

  private final class Search {
    private final double x;
    private final double y;
    private final double reachX;
    private final double reachY;
    private final IntConsumer found;
    private int allowed = MOST_FOUND;

    Search(double x, double y, double reachX, double reachY, IntConsumer found) {
      this.x = x;
      this.y = y;
      this.reachX = reachX;
      this.reachY = reachY;
      this.found = found;
    }

    void descend(int first, int end, boolean firstByX) {
      int from = first;
      int to = end;
      for (boolean byX = firstByX; to - from > LEAF && allowed > 0; byX = !byX) {
        int middle = (from + to) / 2;
        double offset = byX ? xs[middle] - x : ys[middle] - y;
        if (Math.abs(offset) <= (byX ? reachX : reachY)) {
          report(middle);
          descend(from, middle, !byX);
          offset = -1;
        }
        from = offset < 0 ? middle + 1 : from;
        to = offset < 0 ? to : middle;
      }
      for (int i = from; i < to && allowed > 0; i++) {
        report(i);
      }
    }

    private void report(int i) {
      if (Math.abs(xs[i] - x) <= reachX && Math.abs(ys[i] - y) <= reachY) {
        allowed--;
        found.accept(indices[i]);
      }
    }
  }
}
