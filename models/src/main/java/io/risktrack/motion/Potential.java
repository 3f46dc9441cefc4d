package io.risktrack.motion;

import io.risktrack.math.Gaussian;
import io.risktrack.math.Matrices;
import org.ejml.simple.SimpleMatrix;

/**
 * The φ of a Beneš-type diffusion: a solution of Charalambous, Dey and Elliott's equation (20), or
 * of (40) for the extra cost of their Remark 3.6. The information state is then e^φ times a
 * Gaussian. A φ that does not vary in time and has Q̃ = 0 and m̃ = 0 needs only {@link #moments}.
 */
@FunctionalInterface
public interface Potential {
  /** φ = 0: the linear model. */
  Potential NONE =
      (coefficients, factor, epsilon) ->
          new Gaussian(factor.mean(), factor.covariance().scale(epsilon));

  /** The Q̃ and m̃ of the equation's right-hand side. */
  record Forcing(SimpleMatrix quadratic, SimpleMatrix linear) {}

  /**
   * The mean and covariance of e^(φ/ε) N(r, εP).
   *
   * @param factor r and P
   */
  Gaussian moments(double[] coefficients, Gaussian factor, double epsilon);

  /** The numbers of φ that vary in time, at a track's start. */
  default double[] coefficients() {
    return new double[0];
  }

  /** The derivative of the coefficients by time. */
  default double[] rates(double[] coefficients, Diffusion motion) {
    return new double[coefficients.length];
  }

  default Forcing forcing(double[] coefficients, Diffusion motion) {
    int size = motion.state().size();
    return new Forcing(Matrices.zeros(size), new SimpleMatrix(size, 1));
  }
}
