package io.risktrack.association.index;

import io.risktrack.sensor.Place;
import java.util.Arrays;
import java.util.List;

/** A two-dimensional tree over fixed points, for finding those in a box or nearest to a place. */
public final class PointIndex {

  private static final int LEAF = 8;

  /** The points in the tree's order, so that a search reads memory in few places. */
  private final double[] xs;

  private final double[] ys;
  private final int[] indices;

  public static PointIndex of(List<Place> places) {
    return new PointIndex(places);
  }

  int size() {
    return xs.length;
  }

  private PointIndex(List<Place> places) {
    xs = new double[places.size()];
    ys = new double[xs.length];
    indices = new int[xs.length];
    for (int i = 0; i < xs.length; i++) {
      xs[i] = places.get(i).x();
      ys[i] = places.get(i).y();
      indices[i] = i;
    }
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

  /** The index of each point that is within a reach of (x, y) on each axis, in no set order. */
  public int[] within(double x, double y, double reachX, double reachY) {
    Search search =
        new Search(x, y, reachX, reachY) {
          @Override
          void offer(int point, double dx, double dy) {
            found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
            found[count++] = indices[point];
          }
        };
    return search.run();
  }

  /** The indices of the nearest points within a radius, nearest first, and at most so many. */
  public int[] nearest(double x, double y, double radius, int most) {
    Search search =
        new Search(x, y, radius, radius) {
          private double[] distances = new double[found.length];

          @Override
          void offer(int point, double dx, double dy) {
            double distance = Math.sqrt(dx * dx + dy * dy);
            if (distance > radius || (count == most && distance >= distances[count - 1])) {
              return;
            }
            if (count == found.length) {
              found = Arrays.copyOf(found, 2 * count);
              distances = Arrays.copyOf(distances, 2 * count);
            }
            count = Math.min(count + 1, most);
            int slot = count - 1;
            for (; slot > 0 && distances[slot - 1] > distance; slot--) {
              distances[slot] = distances[slot - 1];
              found[slot] = found[slot - 1];
            }
            distances[slot] = distance;
            found[slot] = indices[point];
            if (count == most) {
              // Points at just this distance cannot get in, and a pile of them must not be
              // searched.
              reachX = Math.nextDown(distances[count - 1]);
              reachY = reachX;
            }
          }
        };
    return search.run();
  }

  /** Visits the points in a box, which may shrink on the way, starting with the nearer branches. */
  private abstract class Search {
    private final double x;
    private final double y;
    double reachX;
    double reachY;
    int[] found = new int[8];
    int count;

    Search(double x, double y, double reachX, double reachY) {
      this.x = x;
      this.y = y;
      this.reachX = reachX;
      this.reachY = reachY;
    }

    abstract void offer(int point, double dx, double dy);

    int[] run() {
      descend(0, xs.length, true);
      return Arrays.copyOf(found, count);
    }

    private void descend(int from, int to, boolean byX) {
      if (to - from <= LEAF) {
        for (int point = from; point < to; point++) {
          visit(point);
        }
        return;
      }
      int middle = (from + to) / 2;
      double offset = byX ? xs[middle] - x : ys[middle] - y;
      descend(offset < 0 ? middle + 1 : from, offset < 0 ? to : middle, !byX);
      if (Math.abs(offset) <= (byX ? reachX : reachY)) {
        visit(middle);
        descend(offset < 0 ? from : middle + 1, offset < 0 ? middle : to, !byX);
      }
    }

    private void visit(int point) {
      double dx = xs[point] - x;
      double dy = ys[point] - y;
      if (Math.abs(dx) <= reachX && Math.abs(dy) <= reachY) {
        offer(point, dx, dy);
      }
    }
  }
}
