package io.risktrack.motion;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import org.ejml.simple.SimpleMatrix;

/** e^φ = Γ, which must stay positive. */
public record RationalPotential(Quadratic initial, double growth) implements Potential {
  @Override
  public double[] coefficients() {
    return initial.write();
  }

  @Override
  public double[] rates(double[] coefficients, Diffusion motion) {
    return Quadratic.read(coefficients, motion.state().size()).rate(motion, growth).write();
  }

  @Override
  public Gaussian moments(double[] coefficients, Gaussian factor, double epsilon) {
    Quadratic gamma = Quadratic.read(coefficients, factor.dimension());
    SimpleMatrix covariance = factor.covariance().scale(epsilon);
    double mass = gamma.value(factor.mean()) + gamma.curvature().mult(covariance).trace() / 2;
    if (!(mass > 0)) {
      throw new NumericalFailure("the rational potential is no longer positive");
    }
    SimpleMatrix shift = covariance.mult(gamma.gradient(factor.mean())).divide(mass);
    return new Gaussian(
        factor.mean().plus(shift),
        covariance
            .plus(1 / mass, Matrices.sandwich(covariance, gamma.curvature()))
            .minus(Matrices.outer(shift)));
  }
}
