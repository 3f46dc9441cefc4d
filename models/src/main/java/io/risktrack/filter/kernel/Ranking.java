package io.risktrack.filter.kernel;

import io.risktrack.filter.Modes;
import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.gaussian.Reduction;

/**
 * Finds which hypotheses {@link Reduction#PRACTICAL} keeps, and in what order. A step that would
 * merge two is declined.
 */
final class Ranking {
  private static final Reduction REDUCTION = Reduction.PRACTICAL;

  private final GaussianKernel kernel;
  private final Modes modes;
  private final int[] order;
  private final double[] weights;
  private final double[][] wholes;

  Ranking(GaussianKernel kernel, Modes modes) {
    this.kernel = kernel;
    this.modes = modes;
    this.order = new int[modes.hypotheses()];
    this.weights = new double[order.length];
    this.wholes = new double[order.length][kernel.size()];
  }

  /** The hypotheses as last ranked, heaviest first. */
  int[] order() {
    return order;
  }

  /** Returns how many hypotheses are kept. */
  int rank() {
    for (int next = 0; next < order.length; next++) {
      weights[next] = modes.merge(next, wholes[next]);
      int place = next;
      for (; place > 0 && weights[order[place - 1]] < weights[next]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = next;
    }
    int most = Math.min(order.length, REDUCTION.most());
    int kept = 1;
    for (;
        kept < most && weights[order[kept]] >= REDUCTION.negligible() * weights[order[0]];
        kept++) {
      for (int anchor = 0; anchor < Math.min(kept, Reduction.ANCHORS); anchor++) {
        if (!kernel.isDeclined() && isAlike(wholes[order[anchor]], wholes[order[kept]])) {
          kernel.decline();
        }
      }
    }
    return kept;
  }

  /**
   * No component diverges more than the whole does, so one that is far apart settles it without
   * matrices.
   */
  private boolean isAlike(double[] anchor, double[] other) {
    double trace = 0;
    for (int i = 0; i < kernel.dimension(); i++) {
      trace += kernel.variance(anchor, i);
    }
    for (int i = 0; i < kernel.dimension(); i++) {
      double variance = kernel.variance(anchor, i) + Reduction.leastVariance(trace);
      double apart = other[i] - anchor[i];
      double shape = (kernel.variance(other, i) - kernel.variance(anchor, i)) / variance;
      if (apart * apart / variance + shape * shape / 2 > REDUCTION.alike()) {
        return false;
      }
    }
    return REDUCTION.isAlike(kernel.unpack(anchor), kernel.unpack(other));
  }
}
