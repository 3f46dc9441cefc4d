package io.risktrack.filter;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import java.util.function.Function;
import org.ejml.simple.SimpleMatrix;

/**
 * Finds the risk-sensitive estimate of a mixture by damped Newton steps: the z that minimises s log
 * Σ wᵢ exp(s/2 |z − mᵢ|²_Aᵢ), where s is the sign of θ. That is convex for s = 1. For s = −1 it
 * finds the optimum that is downhill from the start.
 */
public final class Newton {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 40;

  private Newton() {}

  /**
   * The objective near a point, in terms of gᵢ = Aᵢ(z − mᵢ) under the tilted weights.
   *
   * @param slopes the mean and covariance of gᵢ
   * @param stiffness the mean of Aᵢ
   */
  public record Local(double logSum, Gaussian slopes, SimpleMatrix stiffness) {}

  /**
   * Returns the minimiser. It is also the last point at which the objective was evaluated.
   *
   * @param tolerance the gain in the objective below which a step is not worth taking
   */
  public static SimpleMatrix minimise(
      Function<SimpleMatrix, Local> objective, double sign, SimpleMatrix start, double tolerance) {
    SimpleMatrix point = start;
    Local here = objective.apply(point);
    for (int i = 0; i < MOST_STEPS; i++) {
      SimpleMatrix hessian = here.stiffness.plus(sign, here.slopes.covariance());
      if (sign < 0 && Matrices.spectrum(hessian).smallest() <= 0) {
        hessian = here.stiffness;
      }
      SimpleMatrix step = Matrices.solve(hessian, here.slopes.mean());
      if (step.dot(here.slopes.mean()) < tolerance) {
        break;
      }
      double ceiling = sign * here.logSum + 1e-13 * (1 + Math.abs(here.logSum));
      here = objective.apply(point.minus(step));
      for (int j = 0; j < MOST_HALVINGS && !(sign * here.logSum <= ceiling); j++) {
        step = step.scale(0.5);
        here = objective.apply(point.minus(step));
      }
      point = point.minus(step);
    }
    return point;
  }
}
