package io.risktrack.filter;

import io.risktrack.motion.Dynamics;
import io.risktrack.motion.MarkovChain;
import io.risktrack.motion.Switching;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The demand that the worst-case cost stay at or below zero (Dey and Marcus, equation 15).
 *
 * @param mu error energy may be at most 1/μ times disturbance energy
 * @param credit the most slack that calm steps can save up; infinite in the paper
 * @param measurementWeight a chain's price on residuals, or null for ½R⁻¹
 * @param calibrated whether a track starts with all of its credit, and loses it to the evidence of
 *     a manoeuvre, so that a calm track alerts at a known rate
 */
public record Constraint(
    Mode mode,
    double mu,
    double credit,
    @Nullable SimpleMatrix measurementWeight,
    boolean calibrated) {
  /** The alerts for each calm step of a model that names no rate, mu or credit. */
  public static final double USUAL_RATE = 1e-5;

  /** Above this rate, a track's alerts run into each other, and the rate is not met. */
  public static final double HIGHEST_RATE = 0.01;

  /** Below this, the threshold is no longer a finite number. */
  public static final double LOWEST_RATE = 1e-300;

  /** A Shiryaev–Roberts statistic crosses a high threshold A about this often in A calm steps. */
  private static final double CROSSINGS = 0.6;

  /** The log A at which an IMM crosses as often as an exact filter. */
  private static final double IMM_PIVOT = 5.6;

  /** The game is then the model of a manoeuvre that is quickest to notice a turn. */
  private static final double CONTINUOUS_MU = 0.5;

  /** Below ¼, no noise can make the state nearest to a measurement cost more than it earns. */
  private static final double CHAIN_MU = 0.2;

  /** What is emitted. */
  public enum Mode {
    /** The filter's own estimate, always. */
    WATCH,
    /** The filter's own estimate if it meets the constraint, else the nearest that does. */
    MIXED,
    /** The estimate with the lowest worst-case cost. */
    MINIMAX
  }

  public Constraint(Mode mode, double mu, double credit, @Nullable SimpleMatrix measurementWeight) {
    this(mode, mu, credit, measurementWeight, false);
  }

  public Constraint(Mode mode, double mu, double credit) {
    this(mode, mu, credit, null);
  }

  /** The constraint under which a target that obeys its model raises this many alerts a step. */
  public static Constraint forRate(Mode mode, double rate, Dynamics dynamics) {
    double threshold = StrictMath.log(CROSSINGS / rate);
    if (dynamics instanceof Switching switching && switching.modes().size() > 1) {
      // An IMM merges its histories, which thins the tails of its predictions. By simulation, its
      // alerts fall only as A^−0.8.
      threshold += (threshold - IMM_PIVOT) / 4;
    }
    return new Constraint(
        mode, dynamics instanceof MarkovChain ? CHAIN_MU : CONTINUOUS_MU, threshold, null, true);
  }

  /** The cost that a new track starts with. */
  public double initialCost() {
    return calibrated ? -credit : 0;
  }

  /** The part of a step's cost that is carried into the next. */
  public double carried(double cost) {
    return credit == Double.POSITIVE_INFINITY ? cost : Math.max(-credit, Math.min(cost, 0));
  }
}
