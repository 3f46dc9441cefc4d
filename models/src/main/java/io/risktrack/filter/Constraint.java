package io.risktrack.filter;

import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The demand that the worst-case cost stay at or below zero (Dey and Marcus, equation 15).
 *
 * @param mu error energy may be at most 1/μ times disturbance energy
 * @param credit the most slack that calm steps can save up; infinite in the paper
 * @param measurementWeight a chain's price on residuals, or null for ½R⁻¹
 */
public record Constraint(
    Mode mode, double mu, double credit, @Nullable SimpleMatrix measurementWeight) {
  /** What is emitted. */
  public enum Mode {
    /** The filter's own estimate, always. */
    WATCH,
    /** The filter's own estimate if it meets the constraint, else the nearest that does. */
    MIXED,
    /** The estimate with the lowest worst-case cost. */
    MINIMAX
  }

  public Constraint(Mode mode, double mu, double credit) {
    this(mode, mu, credit, null);
  }

  /** The part of a step's cost that is carried into the next. */
  public double carried(double cost) {
    return credit == Double.POSITIVE_INFINITY ? cost : Math.max(-credit, Math.min(cost, 0));
  }
}
