package io.risktrack.association.state;

import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Where a track's target is at a time, if it exists. It has one branch, unless rival places are
 * kept: the two sides of a line array, or the ranges along a bearing. Only a {@link TrackFilter}
 * changes it.
 */
public final class TrackBelief {
  final StateLayout layout;

  /** The likeliest is first. */
  final List<Branch> branches;

  long time;

  /** A Gaussian for each mode of motion. The weights of all of a belief's branches add up to 1. */
  public static final class Branch {
    final double[] weights;
    final double[][] modes;
    final double[] merged;

    Branch(double[] weights, double[][] modes, double[] merged) {
      this.weights = weights;
      this.modes = modes;
      this.merged = merged;
    }

    double weight() {
      double sum = 0;
      for (double weight : weights) {
        sum += weight;
      }
      return sum;
    }

    private Branch copy() {
      return new Branch(
          weights.clone(),
          Arrays.stream(modes).map(double[]::clone).toArray(double[][]::new),
          merged.clone());
    }

    private void write(DataOutput out) throws IOException {
      Binary.write(weights, out);
      Codec.writeAll(Arrays.asList(modes), Binary::write, out);
      Binary.write(merged, out);
    }

    private static Branch read(DataInput in) throws IOException {
      return new Branch(
          Binary.readDoubles(in),
          Codec.readAll(Binary::readDoubles, in).toArray(double[][]::new),
          Binary.readDoubles(in));
    }
  }

  TrackBelief(StateLayout layout, List<Branch> branches, long time) {
    this.layout = layout;
    this.branches = new ArrayList<>(branches);
    this.time = time;
  }

  /** A Gaussian over (x, y, vx, vy) in one mode, as format 1 stored it. */
  public static TrackBelief ofFormat1(double[] g, boolean inBearingSpace, long time) {
    StateLayout layout = StateLayout.kinematic(inBearingSpace ? 1 : 2, 1);
    double[] own = Arrays.copyOf(g, layout.index(3, 3) + 1);
    return new TrackBelief(
        layout, List.of(new Branch(new double[] {1}, new double[][] {own}, own.clone())), time);
  }

  public TrackBelief copy() {
    return new TrackBelief(layout, branches.stream().map(Branch::copy).toList(), time);
  }

  public long time() {
    return time;
  }

  public List<Branch> branches() {
    return branches;
  }

  /** All modes of the likeliest branch as one Gaussian. The caller must not change it. */
  public double[] merged() {
    return branches.get(0).merged;
  }

  /** The sum of that Gaussian's variances in x and y. */
  public double positionVariance() {
    return layout.variance(merged(), 0);
  }

  /** The square metres within one sigma of its place on the plane. */
  public double ellipseArea() {
    double[] g = merged();
    double across = g[layout.index(0, 1)];
    return Math.PI * Math.sqrt(g[layout.index(0, 0)] * g[layout.index(1, 1)] - across * across);
  }

  /** A branch's mean, moved on to a time by its velocity. */
  public double[] meanAt(Branch branch, long when) {
    return layout.coast(branch.merged, (when - time) / 1e6);
  }

  public Sighting sighting() {
    double[] weights = new double[branches.size()];
    List<double[]> merged = new ArrayList<>(weights.length);
    for (Branch branch : branches) {
      weights[merged.size()] = branch.weight();
      merged.add(branch.merged.clone());
    }
    return new Sighting(time, weights, merged);
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(branches, Branch::write, out);
    out.writeLong(time);
  }

  static TrackBelief read(DataInput in, StateLayout layout) throws IOException {
    return new TrackBelief(layout, Codec.readAll(Branch::read, in), in.readLong());
  }
}
