package io.risktrack.filter.particle;

import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Seeds;
import io.risktrack.math.Unpacker;
import io.risktrack.motion.Motion;
import io.risktrack.prior.Prior;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;

/**
 * A target's particles with their random stream: drawn, moved, resampled and stored.
 *
 * <p>Particles that descend from one part of the prior are a family, and stay side by side. The
 * jitter after resampling follows each family's own shape, so it does not smear port into starboard
 * or far into near.
 */
final class ParticleSet {
  /** The stored form: the stream (2), log risk, size and families' count; their ends; columns. */
  private static final int HEADER = 5;

  /** A family needs this many effective members for each dimension to know its own shape. */
  private static final int MEMBERS_PER_DIMENSION = 2;

  final WeightedSamples cloud;
  double logRisk;

  private final double regularise;
  private final double[][] normals;
  private final int[] parents;
  private int[] familyEnds = {};
  private long stream;

  /** The jitter's bandwidth is {@code regularise} times the one that is best for a Gaussian. */
  ParticleSet(int dimension, int size, double regularise, Kernels kernels) {
    this.cloud = new WeightedSamples(dimension, size, kernels);
    this.regularise = regularise;
    this.normals = new double[dimension + 1][size];
    this.parents = new int[size];
  }

  void draw(Prior.Mixture prior, long seed) {
    stream = seed;
    logRisk = 0;
    familyEnds = new int[prior.weights().length];
    double[][] noise = normals(cloud.columns.length);
    double total = 0;
    for (int family = 0, from = 0; family < familyEnds.length; from = familyEnds[family++]) {
      total += prior.weights()[family];
      familyEnds[family] =
          family + 1 == familyEnds.length ? cloud.size() : (int) Math.round(total * cloud.size());
      Gaussian part = prior.parts().get(family);
      for (int i = 0; i < cloud.columns.length; i++) {
        Arrays.fill(cloud.columns[i], from, familyEnds[family], part.mean().get(i));
      }
      scatter(Matrices.root(part.covariance()), noise, from, familyEnds[family]);
    }
    Arrays.fill(cloud.changeLogWeights(), 0);
  }

  /** Applies the motion's f to every particle. */
  void drift(Motion motion, double dt) {
    double[] point = new double[cloud.columns.length];
    if (motion.isLinear()) {
      SimpleMatrix transition = motion.jacobian(point, dt);
      for (int i = 0; i < point.length; i++) {
        ColumnMath.combine(cloud.spare[i], transition, i, cloud.columns);
      }
      swap();
    } else {
      for (int k = 0; k < cloud.size(); k++) {
        cloud.read(k, point);
        cloud.write(k, motion.advance(point, dt));
      }
    }
  }

  /** Adds noise whose covariance has this root. */
  void diffuse(SimpleMatrix root) {
    scatter(root, normals(root.getNumCols()), 0, cloud.size());
  }

  /** At least this many fresh columns of standard normals. */
  double[][] normals(int count) {
    for (int i = 0; i < count; i += 2) {
      cloud.kernels.normals(nextKey(), normals[i], normals[i + 1]);
    }
    return normals;
  }

  private long nextKey() {
    stream += Seeds.GAMMA;
    return Seeds.mix(stream);
  }

  private void scatter(SimpleMatrix root, double[][] noise, int from, int to) {
    for (int i = 0; i < root.getNumRows(); i++) {
      for (int j = 0; j < root.getNumCols(); j++) {
        ColumnMath.add(cloud.columns[i], root.get(i, j), noise[j], from, to);
      }
    }
  }

  private void swap() {
    for (int i = 0; i < cloud.columns.length; i++) {
      double[] old = cloud.columns[i];
      cloud.columns[i] = cloud.spare[i];
      cloud.spare[i] = old;
    }
  }

  boolean regularises() {
    return regularise > 0;
  }

  /** Systematic resampling, then Liu and West's jitter, which keeps each family's moments. */
  void resample() {
    double[] weights = cloud.weights();
    int[] oldEnds = familyEnds;
    pickParents(weights);
    for (int i = 0; i < cloud.columns.length; i++) {
      gather(cloud.columns[i], 0, cloud.spare[i]);
    }
    swap();
    int dimension = cloud.columns.length;
    double[][] noise = normals(regularises() ? dimension : 0);
    for (int family = 0; regularises() && family < familyEnds.length; family++) {
      int from = family == 0 ? 0 : familyEnds[family - 1];
      int to = familyEnds[family];
      if (to - from >= MEMBERS_PER_DIMENSION * dimension) {
        Gaussian shape =
            cloud.moments(
                cloud.spare,
                dimension,
                weights,
                family == 0 ? 0 : oldEnds[family - 1],
                oldEnds[family]);
        double best = StrictMath.pow(4.0 / (dimension + 2) / (to - from), 1.0 / (dimension + 4));
        double bandwidth = Math.min(1, regularise * best);
        double kept = Math.sqrt(1 - bandwidth * bandwidth);
        for (int i = 0; i < dimension; i++) {
          ColumnMath.affine(
              cloud.columns[i], kept, cloud.columns[i], (1 - kept) * shape.mean().get(i), from, to);
        }
        scatter(Matrices.root(shape.covariance()).scale(bandwidth), noise, from, to);
      }
    }
    familyEnds = Arrays.stream(familyEnds).filter(end -> end > 0).distinct().toArray();
    Arrays.fill(cloud.changeLogWeights(), 0);
  }

  /** Picks parents in order, from any number of weights, and moves the families' ends to suit. */
  private void pickParents(double[] weights) {
    int[] ends = new int[familyEnds.length];
    double reach = (nextKey() >>> 11) * 0x1p-53;
    int child = 0;
    for (int family = 0, parent = 0; family < ends.length; family++) {
      for (; parent < familyEnds[family]; parent++) {
        reach += weights[parent] * parents.length;
        int last =
            parent + 1 == weights.length ? parents.length : Math.min((int) reach, parents.length);
        while (child < last) {
          parents[child++] = parent;
        }
      }
      ends[family] = child;
    }
    familyEnds = ends;
  }

  private void gather(double[] source, int offset, double[] target) {
    for (int k = 0; k < parents.length; k++) {
      target[k] = source[offset + parents[k]];
    }
  }

  /** Takes a stored cloud. One of another size, from a retuned model, is resampled to fit. */
  void load(double[] state) {
    Unpacker stored = new Unpacker(state);
    stream = stored.bits();
    logRisk = stored.number();
    int size = stored.count();
    familyEnds = new int[stored.count()];
    Arrays.setAll(familyEnds, family -> stored.count());
    int offset = HEADER + familyEnds.length;
    if (size == cloud.size()) {
      System.arraycopy(state, offset, cloud.changeLogWeights(), 0, size);
    } else {
      pickParents(LogWeights.weights(stored.array(size)));
      Arrays.fill(cloud.changeLogWeights(), 0);
    }
    for (double[] column : cloud.columns) {
      offset += size;
      if (size == cloud.size()) {
        System.arraycopy(state, offset, column, 0, size);
      } else {
        gather(state, offset, column);
      }
    }
  }

  /** Returns the stored form, in the given array if that has the right length. */
  double[] store(double[] reusable) {
    Packer packer =
        new Packer().addBits(stream).add(logRisk).add(cloud.size()).add(familyEnds.length);
    double[] header = packer.add(Arrays.stream(familyEnds).asDoubleStream().toArray()).toArray();
    int size = cloud.size();
    int length = header.length + (cloud.columns.length + 1) * size;
    double[] state = reusable.length == length ? reusable : new double[length];
    System.arraycopy(header, 0, state, 0, header.length);
    System.arraycopy(cloud.changeLogWeights(), 0, state, header.length, size);
    for (int i = 0; i < cloud.columns.length; i++) {
      System.arraycopy(cloud.columns[i], 0, state, header.length + (i + 1) * size, size);
    }
    return state;
  }
}
