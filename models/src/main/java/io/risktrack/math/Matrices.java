package io.risktrack.math;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/** What the filters need of EJML, with failures reported as {@link NumericalFailure}. */
public final class Matrices {
  private static final double RANK_TOLERANCE = 1e-13;

  private Matrices() {}

  /** The eigenvalues of a symmetric matrix, and its eigenvectors as columns in the same order. */
  public record Spectrum(double[] values, SimpleMatrix vectors) {
    public double largest() {
      return Arrays.stream(values).max().orElse(0);
    }

    public double smallest() {
      return Arrays.stream(values).min().orElse(0);
    }

    /** The matrix with the same eigenvectors and each eigenvalue replaced. */
    public SimpleMatrix map(DoubleUnaryOperator function) {
      return sandwich(vectors, SimpleMatrix.diag(Arrays.stream(values).map(function).toArray()));
    }
  }

  public static SimpleMatrix column(double... values) {
    return new SimpleMatrix(values.length, 1, true, values);
  }

  /** Makes a matrix of its rows. */
  public static SimpleMatrix of(double[]... rows) {
    return new SimpleMatrix(rows);
  }

  public static SimpleMatrix zeros(int size) {
    return new SimpleMatrix(size, size);
  }

  /** The matrix cut, or padded with zeros, to the given shape. */
  public static SimpleMatrix resize(SimpleMatrix matrix, int rows, int columns) {
    if (matrix.getNumRows() == rows && matrix.getNumCols() == columns) {
      return matrix;
    }
    SimpleMatrix resized = new SimpleMatrix(rows, columns);
    for (int i = 0; i < Math.min(rows, matrix.getNumRows()); i++) {
      for (int j = 0; j < Math.min(columns, matrix.getNumCols()); j++) {
        resized.set(i, j, matrix.get(i, j));
      }
    }
    return resized;
  }

  /** The elements, row by row, in a new array. */
  public static double[] elements(SimpleMatrix matrix) {
    return Arrays.copyOf(matrix.getDDRM().data, matrix.getNumElements());
  }

  public static SimpleMatrix symmetric(SimpleMatrix matrix) {
    return matrix.plus(matrix.transpose()).scale(0.5);
  }

  /** A M A′, exactly symmetric. */
  public static SimpleMatrix sandwich(SimpleMatrix outer, SimpleMatrix middle) {
    return symmetric(outer.mult(middle).mult(outer.transpose()));
  }

  public static SimpleMatrix outer(SimpleMatrix vector) {
    return vector.mult(vector.transpose());
  }

  /** v′ M v. */
  public static double quadratic(SimpleMatrix vector, SimpleMatrix matrix) {
    return vector.dot(matrix.mult(vector));
  }

  /** A⁻¹ B. */
  public static SimpleMatrix solve(SimpleMatrix matrix, SimpleMatrix right) {
    DMatrixRMaj solution = new DMatrixRMaj(matrix.getNumCols(), right.getNumCols());
    if (!CommonOps_DDRM.solve(matrix.getDDRM(), right.getDDRM(), solution)
        || MatrixFeatures_DDRM.hasUncountable(solution)) {
      throw new NumericalFailure("a matrix is singular");
    }
    return SimpleMatrix.wrap(solution);
  }

  public static SimpleMatrix inverse(SimpleMatrix matrix) {
    return solve(matrix, SimpleMatrix.identity(matrix.getNumRows()));
  }

  /** The lower triangular L with L L′ equal to a positive definite matrix. */
  public static SimpleMatrix cholesky(SimpleMatrix matrix) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(true);
    if (matrix.hasUncountable() || !cholesky.decompose(matrix.getDDRM().copy())) {
      throw new NumericalFailure("a covariance is not positive definite");
    }
    return SimpleMatrix.wrap(cholesky.getT(null));
  }

  public static Spectrum spectrum(SimpleMatrix symmetric) {
    int size = symmetric.getNumRows();
    if (symmetric.hasUncountable()) {
      throw new NumericalFailure("a matrix is not finite");
    }
    double[] values = new double[size];
    if (size == 0 || symmetric.elementMaxAbs() == 0) {
      return new Spectrum(values, SimpleMatrix.identity(size));
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(symmetric.getDDRM().copy())) {
      throw new NumericalFailure("an eigenvalue did not converge");
    }
    SimpleMatrix vectors = zeros(size);
    for (int i = 0; i < size; i++) {
      values[i] = eigen.getEigenvalue(i).real;
      vectors.setColumn(i, 0, requireNonNull(eigen.getEigenVector(i)).data);
    }
    return new Spectrum(values, vectors);
  }

  /**
   * An L with L L′ equal to a positive semidefinite matrix, and as many columns as its rank. The
   * rank is judged against each diagonal element, so components in unlike units are all kept.
   */
  public static SimpleMatrix root(SimpleMatrix matrix) {
    int size = matrix.getNumRows();
    double[][] rest = matrix.toArray2();
    SimpleMatrix root = zeros(size);
    int rank = 0;
    while (rank < size) {
      int pivot = -1;
      double best = RANK_TOLERANCE;
      for (int i = 0; i < size; i++) {
        if (matrix.get(i, i) > 0 && rest[i][i] > best * matrix.get(i, i)) {
          best = rest[i][i] / matrix.get(i, i);
          pivot = i;
        }
      }
      if (pivot < 0) {
        break;
      }
      double scale = Math.sqrt(rest[pivot][pivot]);
      for (int i = 0; i < size; i++) {
        root.set(i, rank, rest[i][pivot] / scale);
      }
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          rest[i][j] -= root.get(i, rank) * root.get(j, rank);
        }
      }
      rank++;
    }
    return resize(root, size, rank);
  }

  /** The Jacobian of a function by central differences. */
  public static SimpleMatrix differentiate(UnaryOperator<double[]> function, double[] at) {
    SimpleMatrix jacobian = new SimpleMatrix(function.apply(at).length, at.length);
    for (int j = 0; j < at.length; j++) {
      double step = 1e-6 * Math.max(1, Math.abs(at[j]));
      double[] above = at.clone();
      double[] below = at.clone();
      above[j] += step;
      below[j] -= step;
      SimpleMatrix rise = column(function.apply(above)).minus(column(function.apply(below)));
      jacobian.insertIntoThis(0, j, rise.divide(above[j] - below[j]));
    }
    return jacobian;
  }
}
