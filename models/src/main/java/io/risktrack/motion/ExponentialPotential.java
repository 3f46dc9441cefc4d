package io.risktrack.motion;

import io.risktrack.math.Gaussian;
import io.risktrack.math.LogWeights;
import io.risktrack.math.Matrices;
import io.risktrack.math.NumericalFailure;
import java.util.ArrayList;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/** e^φ = cosh Γ. The information state is a mixture of two Gaussians, one for each sign of Γ. */
public record ExponentialPotential(Quadratic initial) implements Potential {
  /**
   * At ε = 0 the weights switch with the sign of Γ, and the filter can slide along that switch.
   * Blurring it by this much gives the limit of that motion, and keeps the integrator's steps
   * finite.
   */
  private static final double SHARPEST = 1e-4;

  @Override
  public double[] coefficients() {
    return initial.write();
  }

  @Override
  public double[] rates(double[] coefficients, Diffusion motion) {
    return Quadratic.read(coefficients, motion.state().size()).rate(motion, 0).write();
  }

  @Override
  public Forcing forcing(double[] coefficients, Diffusion motion) {
    Quadratic gamma = Quadratic.read(coefficients, motion.state().size());
    SimpleMatrix pull = gamma.curvature().mult(motion.spread());
    return new Forcing(pull.mult(gamma.curvature()), pull.mult(gamma.slope()));
  }

  @Override
  public Gaussian moments(double[] coefficients, Gaussian factor, double epsilon) {
    Quadratic gamma = Quadratic.read(coefficients, factor.dimension());
    SimpleMatrix gradient = gamma.gradient(factor.mean());
    SimpleMatrix bend = factor.covariance().mult(gamma.curvature());
    List<Gaussian> parts = new ArrayList<>();
    double[] logWeights = new double[2];
    for (int sign : new int[] {1, -1}) {
      SimpleMatrix room = SimpleMatrix.identity(factor.dimension()).plus(-sign, bend);
      SimpleMatrix covariance = Matrices.symmetric(Matrices.solve(room, factor.covariance()));
      double volume = room.determinant();
      if (!(volume > 0) || covariance.trace() < 0) {
        throw new NumericalFailure("the potential is too curved for the covariance");
      }
      SimpleMatrix shift = covariance.mult(gradient);
      logWeights[parts.size()] =
          (sign * gamma.value(factor.mean()) + gradient.dot(shift) / 2)
                  / Math.max(epsilon, SHARPEST)
              - StrictMath.log(volume) / 2;
      parts.add(new Gaussian(factor.mean().plus(sign, shift), covariance.scale(epsilon)));
    }
    return Gaussian.moments(LogWeights.weights(logWeights), parts);
  }
}
