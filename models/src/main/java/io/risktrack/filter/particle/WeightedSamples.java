package io.risktrack.filter.particle;

import io.risktrack.filter.Newton;
import io.risktrack.gaussian.Component;
import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;

/** Weighted points, stored as one column for each component of the state. */
public final class WeightedSamples {
  final Kernels kernels;
  final double[][] columns;

  /** As many columns again, for any one operation's own use. */
  final double[][] spare;

  private final double[] logWeights;
  private final double[] weights;
  private final double[] tiltedWeights;
  private final double[] ones;
  private final double[] product;
  private double[][] centred;
  private boolean weightsAreCurrent;
  private double logTotal;

  public WeightedSamples(int dimension, int size) {
    this(dimension, size, new ScalarKernels());
  }

  WeightedSamples(int dimension, int size, Kernels kernels) {
    this.kernels = kernels;
    columns = new double[dimension][size];
    spare = new double[dimension][size];
    centred = new double[dimension][size];
    logWeights = new double[size];
    weights = new double[size];
    tiltedWeights = new double[size];
    product = new double[size];
    ones = new double[size];
    Arrays.fill(ones, 1);
  }

  public int size() {
    return logWeights.length;
  }

  public double[] column(int component) {
    return columns[component];
  }

  /** The log weights, for a caller that is about to change them. */
  public double[] changeLogWeights() {
    weightsAreCurrent = false;
    return logWeights;
  }

  /** The weights, which sum to 1. The log weights are shifted to match. */
  double[] weights() {
    if (!weightsAreCurrent) {
      logTotal = normalise(logWeights, weights);
      ColumnMath.affine(logWeights, 1, logWeights, -logTotal);
      weightsAreCurrent = true;
    }
    return weights;
  }

  /** The effective sample size, as a share of the size. */
  double effectiveShare() {
    return 1 / kernels.dot(weights(), weights()) / size();
  }

  public Gaussian moments() {
    return moments(columns, columns.length, weights(), 0, size());
  }

  /** The same with the variances alone, which takes half the sums. */
  Gaussian marginals() {
    return moments(columns, columns.length, weights(), 0, size(), false);
  }

  List<Component> components() {
    weights();
    SimpleMatrix none = Matrices.zeros(columns.length);
    List<Component> points = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      double[] point = new double[columns.length];
      read(k, point);
      points.add(new Component(logWeights[k], new Gaussian(Matrices.column(point), none)));
    }
    return points;
  }

  /** The moments of the first few of some columns, over a stretch of points. */
  Gaussian moments(double[][] values, int count, double[] by, int from, int to) {
    return moments(values, count, by, from, to, true);
  }

  private Gaussian moments(
      double[][] values, int count, double[] by, int from, int to, boolean whole) {
    if (centred.length < count) {
      centred = new double[count][size()];
    }
    double total = kernels.dot(by, ones, from, to);
    SimpleMatrix mean = new SimpleMatrix(count, 1);
    SimpleMatrix covariance = Matrices.zeros(count);
    for (int i = 0; i < count; i++) {
      mean.set(i, kernels.dot(by, values[i], from, to) / total);
      ColumnMath.affine(centred[i], 1, values[i], -mean.get(i), from, to);
      ColumnMath.product(product, by, centred[i], from, to);
      for (int j = whole ? 0 : i; j <= i; j++) {
        covariance.set(i, j, kernels.dot(product, centred[j], from, to) / total);
        covariance.set(j, i, covariance.get(i, j));
      }
    }
    return new Gaussian(mean, covariance);
  }

  /**
   * The z that is best for the cost Σ wᵢ exp(½ |xᵢ − z|²_T), for a T of either sign. It is the
   * tilted mean, which also settles the directions that T ignores.
   */
  public SimpleMatrix estimate(SimpleMatrix cost, double tolerance) {
    double sign = Math.signum(cost.trace());
    int rank = project(cost).getNumRows();
    SimpleMatrix start = mean(spare, rank, weights());
    if (rank > 0) {
      SimpleMatrix identity = SimpleMatrix.identity(rank);
      Function<SimpleMatrix, Newton.Local> objective =
          z -> {
            System.arraycopy(logWeights, 0, tiltedWeights, 0, size());
            addCost(tiltedWeights, sign, z);
            double logSum = normalise(tiltedWeights, tiltedWeights);
            Gaussian tilted = moments(spare, rank, tiltedWeights, 0, size());
            return new Newton.Local(
                logSum, new Gaussian(z.minus(tilted.mean()), tilted.covariance()), identity);
          };
      Newton.minimise(objective, sign, start, tolerance);
    }
    return mean(columns, columns.length, rank == 0 ? weights : tiltedWeights);
  }

  /** Multiplies each weight by exp(½ |xᵢ − estimate|²_T), and returns the log of their sum. */
  public double tilt(SimpleMatrix cost, SimpleMatrix estimate) {
    weights();
    SimpleMatrix factor = project(cost);
    if (factor.getNumRows() == 0) {
      return 0;
    }
    addCost(changeLogWeights(), Math.signum(cost.trace()), factor.mult(estimate));
    weights();
    return logTotal;
  }

  /** Adds to each log weight, and returns the log of the weights' sum. */
  double reweigh(double[] logs) {
    weights();
    ColumnMath.add(changeLogWeights(), 1, logs);
    weights();
    return logTotal;
  }

  /** Puts B x into the spare columns, where B′B = ±T, and returns B. */
  private SimpleMatrix project(SimpleMatrix cost) {
    SimpleMatrix factor = Matrices.root(cost.scale(Math.signum(cost.trace()))).transpose();
    for (int row = 0; row < factor.getNumRows(); row++) {
      ColumnMath.combine(spare[row], factor, row, columns);
    }
    return factor;
  }

  private void addCost(double[] logs, double sign, SimpleMatrix projected) {
    for (int row = 0; row < projected.getNumRows(); row++) {
      ColumnMath.addSquare(logs, sign / 2, spare[row], projected.get(row));
    }
  }

  private SimpleMatrix mean(double[][] values, int count, double[] by) {
    SimpleMatrix mean = new SimpleMatrix(count, 1);
    for (int i = 0; i < count; i++) {
      mean.set(i, kernels.dot(by, values[i]));
    }
    return mean;
  }

  private double normalise(double[] logs, double[] out) {
    double max = kernels.max(logs);
    if (!Double.isFinite(max)) {
      throw new NumericalFailure("every weight vanished");
    }
    kernels.exp(logs, max, out);
    double total = kernels.dot(out, ones);
    ColumnMath.affine(out, 1 / total, out, 0);
    return max + StrictMath.log(total);
  }

  void read(int index, double[] point) {
    for (int j = 0; j < columns.length; j++) {
      point[j] = columns[j][index];
    }
  }

  void write(int index, double[] point) {
    for (int j = 0; j < columns.length; j++) {
      columns[j][index] = point[j];
    }
  }
}
