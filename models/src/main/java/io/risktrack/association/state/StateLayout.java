package io.risktrack.association.state;

import io.risktrack.gaussian.GaussianKernel;
import io.risktrack.math.Angles;
import io.risktrack.math.Binary;
import io.risktrack.math.Codec;
import io.risktrack.motion.ConstantVelocity;
import io.risktrack.motion.Lifted;
import io.risktrack.motion.Motion;
import io.risktrack.sensor.Place;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * What the numbers of a tile's Gaussians mean. Each is an array as {@code Packer} lays it out.
 *
 * @param dimensions how many of the first components are the position
 * @param modes how many Gaussians a belief has
 */
public record StateLayout(List<String> names, int dimensions, int modes) {
  /** That of stored formats 1 and 2, which had only a position and a velocity. */
  static StateLayout kinematic(int dimensions, int modes) {
    Motion plane = new ConstantVelocity(0);
    return new StateLayout(
        (dimensions == 3 ? new Lifted(plane, 0) : plane).state(), dimensions, modes);
  }

  /** The index of vx. */
  public int velocity() {
    return names.get(2).equals("z") ? 3 : 2;
  }

  int index(int row, int column) {
    return GaussianKernel.index(names.size(), row, column);
  }

  /** The sum of the variances of x and y, or with {@link #velocity} of vx and vy. */
  public double variance(double[] g, int first) {
    return g[index(first, first)] + (dimensions == 1 ? 0 : g[index(first + 1, first + 1)]);
  }

  /** A Gaussian's mean, moved on by its velocity for some seconds, which may be negative. */
  public double[] coast(double[] g, double seconds) {
    double[] mean = Arrays.copyOf(g, names.size());
    for (int i = 0, velocity = velocity(); i < dimensions; i++) {
      mean[i] += seconds * mean[i + velocity];
    }
    return mean;
  }

  /** In bearing space, x is the bearing and y is 0. */
  public Place place(double[] g) {
    return dimensions == 1 ? new Place(Angles.compass(g[0]), 0) : new Place(g[0], g[1]);
  }

  /** Puts a Gaussian of this layout over one of another, in the components that both have. */
  double[] overwrite(double[] g, StateLayout other, double[] into) {
    int[] targets = names.stream().mapToInt(other.names::indexOf).toArray();
    for (int i = 0; i < targets.length; i++) {
      for (int j = i; j < targets.length && targets[i] >= 0; j++) {
        into[targets[i]] = g[i];
        if (targets[j] >= 0) {
          into[other.index(targets[i], targets[j])] = g[index(i, j)];
        }
      }
    }
    return into;
  }

  void write(DataOutput out) throws IOException {
    Codec.writeAll(names, Binary::write, out);
    out.writeByte(dimensions);
    Binary.writeCount(modes, out);
  }

  static StateLayout read(DataInput in) throws IOException {
    return new StateLayout(Codec.readAll(Binary::readText, in), in.readByte(), Binary.readSize(in));
  }
}
