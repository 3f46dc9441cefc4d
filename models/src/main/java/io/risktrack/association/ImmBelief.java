package io.risktrack.association;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a track's target is, if it exists: an interacting multiple model with a calm and a lively
 * mode (Blom and Bar-Shalom 1988), updated by probabilistic data association.
 */
final class ImmBelief {
  private final KinematicGaussian[] modes;
  private double lively;
  private long time;
  private @Nullable KinematicGaussian merged;

  /**
   * The belief if one detection is the target's.
   *
   * @param densities the detection's density in each mode, times the mode's probability
   */
  record Hypothesis(KinematicGaussian[] modes, double[] densities) {
    double density() {
      return densities[0] + densities[1];
    }
  }

  private ImmBelief(KinematicGaussian calm, KinematicGaussian other, double lively, long time) {
    this.modes = new KinematicGaussian[] {calm, other};
    this.lively = lively;
    this.time = time;
  }

  static ImmBelief of(KinematicGaussian start, long time, MotionModes motion) {
    return new ImmBelief(start, start.copy(), motion.livelyShare(), time);
  }

  long time() {
    return time;
  }

  /** Both modes as one Gaussian. The caller must not change it. */
  KinematicGaussian merged() {
    if (merged == null) {
      merged = KinematicGaussian.merge(modes, new double[] {1 - lively, lively});
    }
    return merged;
  }

  /** The mean, moved on to a time by its velocity. */
  double[] meanAt(long when) {
    double[] mean = merged().mean.clone();
    int half = mean.length / 2;
    for (int i = 0; i < half; i++) {
      mean[i] += (when - time) / 1e6 * mean[i + half];
    }
    return mean;
  }

  /** An upper bound on the sum of the position's variances at a time, in either mode. */
  double widestVariance(long when, MotionModes motion) {
    double dt = Math.abs(when - time) / 1e6;
    double sigma = 0;
    for (KinematicGaussian mode : modes) {
      sigma =
          Math.max(
              sigma, Math.sqrt(mode.positionVariance()) + dt * Math.sqrt(mode.velocityVariance()));
    }
    return sigma * sigma + motion.livelyNoise() * dt * dt * dt;
  }

  /** Mixes the modes and moves them on. A time that is not later changes nothing. */
  void predict(long when, MotionModes motion) {
    if (when <= time) {
      return;
    }
    double dt = (when - time) / 1e6;
    double renewed = 1 - StrictMath.exp(-dt * (1 / motion.calmDwell() + 1 / motion.livelyDwell()));
    double rise = renewed * motion.livelyShare();
    double fall = renewed - rise;
    double[] toCalm = {(1 - lively) * (1 - rise), lively * fall};
    double[] toLively = {(1 - lively) * rise, lively * (1 - fall)};
    KinematicGaussian calm = KinematicGaussian.merge(modes, toCalm);
    modes[1] = KinematicGaussian.merge(modes, toLively);
    modes[0] = calm;
    modes[0].predict(motion.calmNoise(), dt);
    modes[1].predict(motion.livelyNoise(), dt);
    lively = toLively[0] + toLively[1];
    time = when;
    merged = null;
  }

  /** Null if the observation is outside the gate, a squared Mahalanobis distance, in both modes. */
  @Nullable Hypothesis hypothesise(LinearObservation observation, double gate) {
    double dt = (observation.time() - time) / 1e6;
    if (!modes[1].mayGate(observation, dt, gate) && !modes[0].mayGate(observation, dt, gate)) {
      return null;
    }
    KinematicGaussian[] updated = {modes[0].copy(), modes[1].copy()};
    double[] densities = {
      (1 - lively) * updated[0].update(observation, dt, gate),
      lively * updated[1].update(observation, dt, gate)
    };
    return densities[0] + densities[1] > 0 ? new Hypothesis(updated, densities) : null;
  }

  /** Takes each hypothesis with its probability. What is left of 1 is the probability of a miss. */
  void update(List<Hypothesis> hypotheses, double[] probabilities) {
    double missed = 1;
    for (double probability : probabilities) {
      missed -= probability;
    }
    double[] totals = new double[modes.length];
    KinematicGaussian[] parts = new KinematicGaussian[probabilities.length + 1];
    double[] weights = new double[parts.length];
    for (int mode = 0; mode < modes.length; mode++) {
      parts[0] = modes[mode];
      weights[0] = Math.max(missed, 1e-12) * Math.max(mode == 0 ? 1 - lively : lively, 1e-12);
      totals[mode] = weights[0];
      for (int k = 0; k < probabilities.length; k++) {
        Hypothesis hypothesis = hypotheses.get(k);
        parts[k + 1] = hypothesis.modes[mode];
        weights[k + 1] = probabilities[k] * hypothesis.densities[mode] / hypothesis.density();
        totals[mode] += weights[k + 1];
      }
      modes[mode] = KinematicGaussian.merge(parts, weights);
    }
    lively = totals[1] / (totals[0] + totals[1]);
    merged = null;
  }

  void write(DataOutput out) throws IOException {
    modes[0].write(out);
    modes[1].write(out);
    out.writeDouble(lively);
    out.writeLong(time);
  }

  static ImmBelief read(DataInput in) throws IOException {
    return new ImmBelief(
        KinematicGaussian.read(in), KinematicGaussian.read(in), in.readDouble(), in.readLong());
  }
}
