package io.risktrack.score;

import io.risktrack.math.Matrices;
import java.util.Arrays;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/** The errors of labelled estimates, pooled. */
public final class Errors {
  /** The 95% points of chi-squared with 1 to 6 degrees of freedom. */
  private static final double[] CHI_SQUARED = {
    3.841459, 5.991465, 7.814728, 9.487729, 11.070498, 12.591587
  };

  private double[] squares = new double[64];
  private int count;
  private long bounded;
  private long inside;

  /** Adds an error, with the covariance that was claimed for it if there is one. */
  public void add(SimpleMatrix error, @Nullable SimpleMatrix covariance) {
    if (count == squares.length) {
      squares = Arrays.copyOf(squares, 2 * count);
    }
    squares[count++] = error.dot(error);
    if (covariance != null && error.getNumRows() <= CHI_SQUARED.length) {
      bounded++;
      boolean holds =
          covariance.determinant() > 0
              && error.dot(Matrices.solve(covariance, error))
                  <= CHI_SQUARED[error.getNumRows() - 1];
      inside += holds ? 1 : 0;
    }
  }

  public int count() {
    return count;
  }

  public double rms() {
    return Math.sqrt(Arrays.stream(squares, 0, count).sum() / count);
  }

  /** The error that this share of the errors is below, interpolated between ranks. */
  public double quantile(double share) {
    if (count == 0) {
      return Double.NaN;
    }
    Arrays.sort(squares, 0, count);
    double rank = share * (count - 1);
    double below = Math.sqrt(squares[(int) rank]);
    return below + (rank - Math.floor(rank)) * (Math.sqrt(squares[(int) Math.ceil(rank)]) - below);
  }

  /** The share of the truth inside the 95% ellipse; NaN if no estimate had one. */
  public double inside() {
    return (double) inside / bounded;
  }
}
