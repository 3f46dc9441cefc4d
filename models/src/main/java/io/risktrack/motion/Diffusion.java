package io.risktrack.motion;

import io.risktrack.math.Matrices;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * dx = (F x + G G′ ∇φ) dt + √ε G dw, in continuous time.
 *
 * @param drift F
 * @param diffusion G
 * @param epsilon ε: 1 is the ordinary model, and 0 the deterministic minimax problem
 */
public record Diffusion(
    List<String> state,
    SimpleMatrix drift,
    SimpleMatrix diffusion,
    Potential potential,
    double epsilon)
    implements Dynamics {
  /** G G′. */
  public SimpleMatrix spread() {
    return Matrices.outer(diffusion);
  }
}
