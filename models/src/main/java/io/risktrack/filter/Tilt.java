package io.risktrack.filter;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;

/**
 * The effect on a Gaussian of the cost exp(θ/2 |x − x̂|²_W) (Dey and Charalambous 1998, Theorem
 * 3.1).
 *
 * @param matrix T = θW (I − θPW)⁻¹
 * @param logRisk −½ log det(I − θPW)
 */
public record Tilt(SimpleMatrix matrix, double logRisk) {
  /** The eigenvalue of θPW at which a step counts as broken down. At 1 the cost is infinite. */
  public static final double LIMIT = 0.95;

  /** Why a step used θ = 0. */
  public static final String BREAKDOWN =
      "theta is too large for this step's uncertainty, so it used theta = 0";

  public static Tilt none(int dimension) {
    return new Tilt(Matrices.zeros(dimension), 0);
  }

  /** The tilt for covariance P, or empty at a breakdown. */
  public static Optional<Tilt> of(SimpleMatrix covariance, double theta, SimpleMatrix weight) {
    // With W = B′B everything follows from the spectrum of B P B′, whatever the rank of W.
    SimpleMatrix root = Matrices.root(weight.scale(Math.abs(theta)));
    if (root.getNumCols() == 0) {
      return Optional.of(none(covariance.getNumRows()));
    }
    double sign = Math.signum(theta);
    Matrices.Spectrum spectrum = Matrices.spectrum(Matrices.sandwich(root.transpose(), covariance));
    if (sign * spectrum.largest() >= LIMIT) {
      return Optional.empty();
    }
    double logRisk = 0;
    for (double value : spectrum.values()) {
      logRisk -= StrictMath.log1p(-sign * value) / 2;
    }
    SimpleMatrix inner = spectrum.map(value -> sign / (1 - sign * value));
    return Optional.of(new Tilt(Matrices.sandwich(root, inner), logRisk));
  }

  /** The tilt for one step of a filter with a single covariance. The estimate learns its θ. */
  public static Tilt forStep(
      SimpleMatrix covariance,
      double theta,
      SimpleMatrix weight,
      double logRisk,
      Estimate estimate) {
    Optional<Tilt> found = of(covariance, theta, weight);
    Tilt tilt = found.orElseGet(() -> none(covariance.getNumRows()));
    estimate.setRisk(found.isPresent() ? theta : 0, logRisk + tilt.logRisk);
    if (found.isEmpty()) {
      estimate.setBreakdown(BREAKDOWN);
    }
    return tilt;
  }

  /** The belief weighted by the cost of the estimate's error: wider, and farther from it. */
  public Gaussian apply(Gaussian belief, SimpleMatrix estimate) {
    SimpleMatrix covariance = belief.covariance();
    return new Gaussian(
        belief.mean().plus(covariance.mult(matrix.mult(belief.mean().minus(estimate)))),
        covariance.plus(Matrices.sandwich(covariance, matrix)));
  }

  /** ½ (m − x̂)′T(m − x̂): what the cost gains, in logarithm, from an estimate off the mean. */
  public double excess(SimpleMatrix mean, SimpleMatrix estimate) {
    return Matrices.quadratic(mean.minus(estimate), matrix) / 2;
  }
}
