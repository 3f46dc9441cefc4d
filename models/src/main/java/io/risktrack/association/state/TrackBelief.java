package io.risktrack.association.state;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.math.Binary;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * Where a track's target is, if it exists: a Gaussian for each mode of motion, at a time. Only a
 * {@link TrackFilter} changes it.
 */
public final class TrackBelief {
  final StateLayout layout;
  final double[] weights;
  final double[][] modes;
  final double[] merged;
  long time;

  TrackBelief(StateLayout layout, double[] weights, double[][] modes, double[] merged, long time) {
    this.layout = layout;
    this.weights = weights;
    this.modes = modes;
    this.merged = merged;
    this.time = time;
  }

  /** A Gaussian over (x, y, vx, vy) in one mode, as format 1 stored it. */
  public static TrackBelief ofFormat1(double[] g, boolean inBearingSpace, long time) {
    StateLayout layout = StateLayout.kinematic(inBearingSpace ? 1 : 2, 1);
    double[] own = Arrays.copyOf(g, layout.index(3, 3) + 1);
    return new TrackBelief(layout, new double[] {1}, new double[][] {own}, own.clone(), time);
  }

  public long time() {
    return time;
  }

  /** All modes as one Gaussian. The caller must not change it. */
  public double[] merged() {
    return merged;
  }

  /** The sum of the position's variances, but for its height's. */
  public double positionVariance() {
    return layout.variance(merged, 0);
  }

  /** The mean, moved on to a time by its velocity. */
  public double[] meanAt(long when) {
    double[] mean = Arrays.copyOf(merged, layout.names().size());
    for (int i = 0, velocity = layout.velocity(); i < layout.dimensions(); i++) {
      mean[i] += (when - time) / 1e6 * mean[i + velocity];
    }
    return mean;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(weights, out);
    for (double[] mode : modes) {
      Binary.write(mode, out);
    }
    Binary.write(merged, out);
    out.writeLong(time);
  }

  static TrackBelief read(DataInput in, StateLayout layout) throws IOException {
    double[] weights = Binary.readDoubles(in);
    double[][] modes = new double[weights.length][];
    for (int mode = 0; mode < modes.length; mode++) {
      modes[mode] = Binary.readDoubles(in);
    }
    return new TrackBelief(layout, weights, modes, Binary.readDoubles(in), in.readLong());
  }

  /** Format 2 had a calm and a lively mode, and the chance of the second. */
  static TrackBelief readFormat2(DataInput in) throws IOException {
    double[] mean = Binary.readDoubles(in);
    StateLayout layout = StateLayout.kinematic(mean.length / 2, 2);
    double[][] modes = {pack(mean, in), pack(Binary.readDoubles(in), in)};
    double lively = in.readDouble();
    double[] merged = modes[0].clone();
    new GaussianKernel(layout.names().size()).blend(merged, modes[0], modes[1], lively);
    return new TrackBelief(layout, new double[] {1 - lively, lively}, modes, merged, in.readLong());
  }

  /** Reads the full covariance that followed a mean in format 2. Bearing space had no y or vy. */
  static double[] pack(double[] mean, DataInput in) throws IOException {
    SimpleMatrix spread =
        mean.length == 2
            ? new SimpleMatrix(4, 2, true, 1, 0, 0, 0, 0, 1, 0, 0)
            : SimpleMatrix.identity(mean.length);
    SimpleMatrix covariance =
        new SimpleMatrix(mean.length, mean.length, true, Binary.readDoubles(in));
    return Packer.of(
        new Gaussian(spread.mult(Matrices.column(mean)), Matrices.sandwich(spread, covariance)));
  }
}
