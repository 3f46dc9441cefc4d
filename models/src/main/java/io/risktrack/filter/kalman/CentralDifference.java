package io.risktrack.filter.kalman;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;

/**
 * A function of a Gaussian, by central differences along the columns of its covariance's root.
 *
 * @param slopes the first differences, a column for each of the root's
 * @param curvature the covariance that the second differences add
 */
record CentralDifference(
    SimpleMatrix root, SimpleMatrix mean, SimpleMatrix slopes, SimpleMatrix curvature) {
  /** The step's square is a Gaussian's kurtosis. */
  private static final double STEP = Math.sqrt(3);

  static CentralDifference of(Gaussian belief, UnaryOperator<double[]> function) {
    UnaryOperator<SimpleMatrix> image = x -> Matrices.column(function.apply(Matrices.elements(x)));
    SimpleMatrix root = Matrices.root(belief.covariance());
    SimpleMatrix centre = image.apply(belief.mean());
    SimpleMatrix mean = centre;
    SimpleMatrix slopes = new SimpleMatrix(centre.getNumRows(), root.getNumCols());
    SimpleMatrix curvature = Matrices.zeros(centre.getNumRows());
    for (int j = 0; j < root.getNumCols(); j++) {
      SimpleMatrix above = image.apply(belief.mean().plus(STEP, root.getColumn(j)));
      SimpleMatrix below = image.apply(belief.mean().plus(-STEP, root.getColumn(j)));
      SimpleMatrix bend = above.plus(below).plus(-2, centre).divide(2 * STEP * STEP);
      slopes.insertIntoThis(0, j, above.minus(below).divide(2 * STEP));
      mean = mean.plus(bend);
      curvature = curvature.plus(2, Matrices.outer(bend));
    }
    return new CentralDifference(root, mean, slopes, curvature);
  }

  /** The H with H × root = slopes. Along directions that have no spread it is the tangent. */
  SimpleMatrix jacobian(SimpleMatrix tangent) {
    if (root.getNumCols() == 0) {
      return tangent;
    }
    SimpleMatrix miss = slopes.minus(tangent.mult(root));
    SimpleMatrix across = root.transpose();
    return tangent.plus(miss.mult(Matrices.solve(across.mult(root), across)));
  }
}
