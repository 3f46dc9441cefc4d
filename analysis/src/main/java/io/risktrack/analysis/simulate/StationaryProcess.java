package io.risktrack.analysis.simulate;

import io.risktrack.motion.Kernel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.stream.IntStream;

/** Draws a stationary Gaussian process at even steps, by the Durbin–Levinson recursion. */
final class StationaryProcess {
  /** Beyond this many steps back, the past is no longer consulted. */
  private static final int MEMORY = 512;

  private final Kernel kernel;
  private final double interval;
  private final Deque<Double> past = new ArrayDeque<>();
  private double[] weights = {};
  private double variance;

  StationaryProcess(Kernel kernel, double interval) {
    this.kernel = kernel;
    this.interval = interval;
    this.variance = covariance(0);
  }

  private double covariance(int lag) {
    return kernel.covariance(lag, lag * interval);
  }

  double next(Sampler sampler) {
    double value = Math.sqrt(variance) * sampler.normal();
    Iterator<Double> earlier = past.iterator();
    for (double weight : weights) {
      value += weight * earlier.next();
    }
    past.addFirst(value);
    if (past.size() > MEMORY) {
      past.removeLast();
    } else if (variance > 1e-12 * covariance(0)) {
      lengthen();
    }
    return value;
  }

  private void lengthen() {
    double[] old = weights;
    int order = old.length;
    double reflection =
        (covariance(order + 1)
                - IntStream.range(0, order).mapToDouble(k -> old[k] * covariance(order - k)).sum())
            / variance;
    weights =
        IntStream.rangeClosed(0, order)
            .mapToDouble(k -> k == order ? reflection : old[k] - reflection * old[order - 1 - k])
            .toArray();
    variance *= Math.max(0, 1 - reflection * reflection);
  }
}
