package io.risktrack.math;

import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** A mean, as a column, and its covariance. Neither is changed once it is in here. */
public record Gaussian(SimpleMatrix mean, SimpleMatrix covariance) {
  /** Independent components with a mean of 0, and these standard deviations. */
  public static Gaussian aboutZero(double... sigmas) {
    return new Gaussian(
        new SimpleMatrix(sigmas.length, 1),
        SimpleMatrix.diag(Arrays.stream(sigmas).map(sigma -> sigma * sigma).toArray()));
  }

  /** The mean and covariance of a mixture whose weights sum to 1. */
  public static Gaussian moments(double[] weights, List<Gaussian> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    SimpleMatrix mean = parts.get(0).mean.scale(0);
    for (int i = 0; i < weights.length; i++) {
      mean = mean.plus(weights[i], parts.get(i).mean);
    }
    SimpleMatrix covariance = Matrices.zeros(mean.getNumRows());
    for (int i = 0; i < weights.length; i++) {
      Gaussian part = parts.get(i);
      covariance =
          covariance.plus(weights[i], part.covariance.plus(Matrices.outer(part.mean.minus(mean))));
    }
    return new Gaussian(mean, covariance);
  }

  public int dimension() {
    return mean.getNumRows();
  }

  /** The mean in a new array. */
  public double[] centre() {
    return Matrices.elements(mean);
  }

  /** The marginal of the first components. */
  public Gaussian head(int size) {
    return new Gaussian(Matrices.resize(mean, size, 1), Matrices.resize(covariance, size, size));
  }

  /** The joint distribution with further components that are independent of these. */
  public Gaussian append(Gaussian other) {
    int size = dimension() + other.dimension();
    if (size == dimension()) {
      return this;
    }
    SimpleMatrix joint = Matrices.resize(covariance, size, size);
    joint.insertIntoThis(dimension(), dimension(), other.covariance);
    return new Gaussian(mean.concatRows(other.mean), joint);
  }
}
