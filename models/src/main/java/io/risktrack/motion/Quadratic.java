package io.risktrack.motion;

import io.risktrack.math.Matrices;
import io.risktrack.math.Packer;
import io.risktrack.math.Unpacker;
import org.ejml.simple.SimpleMatrix;

/** Γ(x) = ½ x′Δx + ζ′x + η, from which both of the paper's classes of potential are made. */
public record Quadratic(SimpleMatrix curvature, SimpleMatrix slope, double constant) {
  static Quadratic read(double[] coefficients, int size) {
    Unpacker stored = new Unpacker(coefficients);
    return new Quadratic(stored.matrix(size, size), stored.matrix(size, 1), stored.number());
  }

  double[] write() {
    return new Packer().add(curvature).add(slope).add(constant).toArray();
  }

  double value(SimpleMatrix x) {
    return Matrices.quadratic(x, curvature) / 2 + slope.dot(x) + constant;
  }

  SimpleMatrix gradient(SimpleMatrix x) {
    return curvature.mult(x).plus(slope);
  }

  /** The change in time that makes Γ solve the backward equation, plus growth times Γ. */
  Quadratic rate(Diffusion motion, double growth) {
    SimpleMatrix turned = curvature.mult(motion.drift());
    return new Quadratic(
        curvature.scale(growth).minus(turned.plus(turned.transpose())),
        slope.scale(growth).minus(motion.drift().transpose().mult(slope)),
        growth * constant - motion.epsilon() * motion.spread().mult(curvature).trace() / 2);
  }
}
