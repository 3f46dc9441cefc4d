package io.risktrack.filter.chain;

import io.risktrack.math.LogWeights;
import io.risktrack.motion.MarkovChain;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Choices on a grid or a ring, by branch and bound. Each loss is a parabola in the choice, and its
 * tangent bounds it from below, so a few passes for each halving find the exact optimum: N log N in
 * all. Only a ring whose costs are all but equal needs more.
 */
record LatticeSelector(MarkovChain.Lattice lattice, double weight) implements StateSelector {
  private record Stretch(int from, int to, double bound) {}

  private double loss(double cells) {
    return weight * lattice.spacing() * lattice.spacing() / 2 * cells * cells;
  }

  @Override
  public double[] losses(int choice) {
    double[] losses = new double[lattice.size()];
    Arrays.setAll(losses, i -> loss(lattice.offset(i, choice)));
    return losses;
  }

  /** Each state allows the choices within some reach of it: count how many forbid each choice. */
  @Override
  public boolean[] admissible(double[] game) {
    int size = lattice.size();
    int[] change = new int[3 * size + 1];
    for (int i = 0; i < size; i++) {
      int reach = game[i] > 0 ? -1 : (int) Math.min(size, Math.sqrt(-game[i] / loss(1)) + 1);
      while (reach >= 0 && game[i] + loss(reach) > 0) {
        reach--;
      }
      if (reach < 0) {
        return new boolean[size];
      }
      if (lattice.ring()) {
        forbid(change, i + reach + 1, i + size - reach);
      } else {
        forbid(change, 0, i - reach);
        forbid(change, i + reach + 1, size);
      }
    }
    boolean[] admissible = new boolean[size];
    Arrays.fill(admissible, true);
    for (int j = 0, forbidding = 0; j < 2 * size; j++) {
      forbidding += change[j];
      admissible[j % size] &= forbidding == 0;
    }
    return admissible;
  }

  private static void forbid(int[] change, int from, int until) {
    if (from < until) {
      change[from]++;
      change[until]--;
    }
  }

  @Override
  public int cheapest(double[] logs, double theta, IntPredicate allowed) {
    PriorityQueue<Stretch> open =
        new PriorityQueue<>(
            Comparator.comparingDouble(Stretch::bound).thenComparingInt(Stretch::from));
    Stretch best = new Stretch(0, lattice.size() - 1, 0);
    while (best.from < best.to) {
      int middle = (best.from + best.to) / 2;
      for (int[] half : new int[][] {{best.from, middle}, {middle + 1, best.to}}) {
        IntSummaryStatistics span =
            IntStream.rangeClosed(half[0], half[1]).filter(allowed).summaryStatistics();
        if (span.getCount() > 0) {
          open.add(
              new Stretch(
                  span.getMin(), span.getMax(), bound(logs, theta, span.getMin(), span.getMax())));
        }
      }
      best = open.remove();
    }
    return best.from;
  }

  /** At most the cost of any choice in the stretch, and exactly the cost of a single one. */
  private double bound(double[] logs, double theta, int from, int to) {
    double half = (to - from) / 2.0;
    double[] losses = new double[logs.length];
    double[] rises = new double[logs.length];
    for (int i = 0; i < logs.length; i++) {
      double offset = lattice.offset(i, from + half);
      if (lattice.ring() && Math.abs(offset) + half > lattice.size() / 2.0) {
        // The loss peaks within the stretch, opposite state i, so only its least value is safe.
        losses[i] = loss(Math.max(0, Math.abs(offset) - half));
      } else {
        losses[i] = loss(offset);
        rises[i] = 2 * loss(1) * offset * half;
      }
    }
    if (theta < 0) {
      // Of tangents the cost is concave, and lowest at an end.
      return Math.min(atEnd(logs, theta, losses, rises, -1), atEnd(logs, theta, losses, rises, 1));
    }
    // Of tangents the cost is convex, and lies above its own tangent in the middle.
    double cost = StateSelector.cost(logs, theta, losses);
    double rise = 0;
    for (int i = 0; half > 0 && i < logs.length; i++) {
      if (theta != WORST) {
        rise += LogWeights.exp(logs[i] + theta * (losses[i] - cost)) * rises[i];
      } else if (logs[i] + losses[i] == cost) {
        rise = rises[i];
      }
    }
    return cost - Math.abs(rise);
  }

  private static double atEnd(
      double[] logs, double theta, double[] losses, double[] rises, int end) {
    double[] tangents = new double[logs.length];
    Arrays.setAll(tangents, i -> losses[i] + end * rises[i]);
    return StateSelector.cost(logs, theta, tangents);
  }
}
