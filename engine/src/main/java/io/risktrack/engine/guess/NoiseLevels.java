package io.risktrack.engine.guess;

import java.util.List;
import java.util.Optional;

/**
 * The noises of a constant-velocity filter that best predicts some paths, one axis at a time.
 *
 * @param motion the process noise, in m²/s³
 * @param share the part of the paths' roughness that is the sensor's error, as a ratio of sigmas
 */
record NoiseLevels(double motion, double share) {
  private static final int MOST_STEPS = 10_000;
  private static final int LEAST_STEPS = 10;

  /** A wild value counts as no more than this squared distance. */
  private static final double WILD = 25;

  /** A finer sensor is believed only if it gains this much log likelihood. */
  private static final double DECISIVE = 4;

  /** The paths' values are x and y. Empty if they are too short to tell. */
  static Optional<NoiseLevels> of(List<List<Sample>> paths, double gap) {
    double roughness =
        Math.max(RunStatistics.sigma(paths, 0, 0, 0, 0), RunStatistics.sigma(paths, 1, 0, 0, 0));
    long steps = paths.stream().mapToLong(path -> Math.max(0, path.size() - 2)).sum();
    if (steps < LEAST_STEPS || !(roughness > 0 && gap > 0)) {
      return Optional.empty();
    }
    double part = Math.min(1, (double) MOST_STEPS / (double) steps);
    NoiseLevels best = null;
    double highest = Double.NEGATIVE_INFINITY;
    for (double share : new double[] {1, 0.6, 0.3, 0.1}) {
      for (double ratio = 1e-6; ratio < 1e3; ratio *= 3) {
        double motion = ratio * roughness * roughness / (gap * gap * gap);
        double total = share < 1 ? -DECISIVE : 0;
        for (List<Sample> path : paths) {
          List<Sample> first =
              path.subList(0, Math.min(path.size(), 2 + (int) (part * path.size())));
          total +=
              logLikelihood(first, 0, motion, share * roughness)
                  + logLikelihood(first, 1, motion, share * roughness);
        }
        best = total > highest ? new NoiseLevels(motion, share) : best;
        highest = Math.max(highest, total);
      }
    }
    return Optional.ofNullable(best);
  }

  /** The first two values only start the filter. */
  private static double logLikelihood(List<Sample> path, int axis, double motion, double sigma) {
    double noise = sigma * sigma;
    double place = 0;
    double speed = 0;
    double pp = 0;
    double ps = 0;
    double ss = 0;
    double total = 0;
    for (int i = 1; i < path.size(); i++) {
      double dt = (path.get(i).time() - path.get(i - 1).time()) / 1e6;
      double value = path.get(i).values()[axis];
      if (dt > 0 && ss == 0) {
        place = value;
        speed = (value - path.get(i - 1).values()[axis]) / dt;
        pp = noise;
        ps = noise / dt;
        ss = 2 * noise / (dt * dt) + motion * dt / 3;
      } else if (dt > 0) {
        pp += dt * (2 * ps + dt * (ss + motion * dt / 3));
        ps += dt * (ss + motion * dt / 2);
        double spread = pp + noise;
        double miss = value - place - speed * dt;
        total -= (StrictMath.log(spread) + Math.min(WILD, miss * miss / spread)) / 2;
        place += speed * dt + pp / spread * miss;
        speed += ps / spread * miss;
        ss += motion * dt - ps * ps / spread;
        ps *= noise / spread;
        pp *= noise / spread;
      }
    }
    return total;
  }
}
